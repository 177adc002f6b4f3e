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
# Fills for machines or zones, which all take the ink. Past these, they come again.
KIND_COLOURS = (
    *("#7FB0DE", "#FBE9A0", "#9FD5B5", "#E8B4D0", "#F2B880", "#C5B8E8", "#C9E6F5", "#C8C27A"),
)
