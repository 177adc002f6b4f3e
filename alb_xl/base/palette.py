"""Colours that stay apart for colour-blind readers, and in grey: they differ in lightness."""

INK = "#1F2933"
NAVY = "#1F3A5F"
MUTED = "#667085"
RULE = "#D0D5DD"
PANEL = "#EEF2F7"
INPUT_FILL = "#FFF9E5"
ALERT = "#B42318"
ALERT_FILL = "#FDE3DF"
GOOD_FILL = "#DDEFE4"
CAUTION_FILL = "#FFE9BF"

# Fill and text of a Yamazumi segment: value-adding, necessary, waste.
VALUE_COLOURS = (("#7FB0DE", INK), ("#FBE9A0", INK), ("#7A2E0E", "#FFFFFF"))
