"""A sewing line of a real size: two styles without ids, and one skill matrix for both."""

import random

HEAD = ["Operation", "Machine", "SAM", "Manning"]
_POLO = """
Mark placket position on the front panel|Manual|0.25
Fuse interlining to both plackets|Press|0.30
Attach upper and lower placket|Lockstitch|0.62
Cut and notch the placket opening|Manual|0.28
Edge stitch the upper placket|Lockstitch|0.45
Edge stitch the lower placket|Lockstitch|0.42
Make the box at the placket foot|Lockstitch|0.70
Overlock the placket foot|Overlock|0.18
Hem the pocket mouth|Flatlock|0.20
Crease the pocket|Press|0.33
Attach the pocket to the front|Lockstitch|0.75
Join both shoulders with stay tape|Overlock|0.48
Topstitch the shoulders|Flatlock|0.36
Trim and mark the rib collar|Manual|0.30
Tack the collar to the placket|Lockstitch|0.44
Attach the collar|Overlock|0.58
Attach the neck tape|Lockstitch|0.52
Close the neck tape with the main label|Lockstitch|0.78
Match the sleeves to the body|Manual|0.22
Attach the sleeve cuffs|Overlock|0.50
Hem sleeves|Flatlock|0.38
Attach both sleeves|Overlock|0.86
Topstitch the armholes|Flatlock|0.55
Tack the care label|Lockstitch|0.17
Close the side seams|Overlock|0.92
Attach tape to the side slits|Lockstitch|0.80
Close the side slit tape|Lockstitch|0.74
Hem the bottom|Flatlock|0.60
Tack the sleeve openings|Lockstitch|0.31
Bartack the slits and the pocket|Bartack|0.34
Mark the buttons and holes|Manual|0.20
Sew three buttonholes|Buttonhole|0.40
Attach three buttons and a spare|Button|0.45
Trim the threads|Manual|0.66
Final inspection|Manual|0.72
"""
_HOODIE = """
Hem the kangaroo pocket openings|Flatlock|0.55
Press the kangaroo pocket|Press|0.42
Set the kangaroo pocket|Lockstitch|1.25
Bartack the pocket corners|Bartack|0.38
Punch and set the hood eyelets|Eyelet|0.40
Join the hood panels|Overlock|0.66
Topstitch the hood centre|Flatlock|0.44
Close the cord channel|Lockstitch|0.95
Thread the cord|Manual|0.52
Join the raglan fronts|Overlock|0.90
Join the raglan backs|Overlock|0.88
Topstitch the raglan seams|Flatlock|1.05
Tack the hood at the front|Lockstitch|0.48
Set the hood|Overlock|0.92
Tape the back neck|Lockstitch|1.20
Close the sides and sleeves|Overlock|1.15
Make the cuffs and the waistband|Lockstitch|0.85
Set the cuffs|Overlock|0.84
Set the waistband|Overlock|0.90
Topstitch the waistband|Flatlock|0.70
Trim the threads|Manual|0.80
Final inspection|Manual|0.85
"""
NAMES = [f"Op {letter}" for letter in [*"ABCDEFGHIJKLMNOPQRSTUVWXYZ", "AA", "AB"]]
_TRAINED = {"Lockstitch": 0.6, "Overlock": 0.5, "Flatlock": 0.35, "Press": 0.3, "Manual": 1}
_SPECIAL = ("Bartack", "Buttonhole", "Button", "Eyelet")


def _bulletin(text):
    rows = [line.split("|") for line in text.strip().splitlines()]
    return [HEAD, *([n, m, float(t), max(0.5, round(3 * float(t)) / 2)] for n, m, t in rows)]


POLO, HOODIE = _bulletin(_POLO), _bulletin(_HOODIE)


def matrix():
    rng = random.Random(35)
    rows = [["Name", "Present", "Card no", *_TRAINED, *_SPECIAL]]
    for number, name in enumerate(NAMES):
        skills = [
            rng.randrange(70, 111, 5) if rng.random() < p else None for p in _TRAINED.values()
        ]
        special = [90 if number % 7 == kind else None for kind in range(len(_SPECIAL))]
        rows.append([name, "yes", 4100 + number, *skills, *special])
    return rows
