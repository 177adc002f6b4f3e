Attribute VB_Name = "SolveButton"
Option Explicit

' The only code in the workbook. The add-in does the work.
Public Sub SolveLine()
    On Error GoTo missing
    Application.Run "'alb_xl.xlam'!SolveActiveLine"
    Exit Sub
missing:
    MsgBox "Solve needs the alb-xl add-in. Install it, and restart Excel.", vbExclamation, "alb-xl"
End Sub
