Attribute VB_Name = "Functions"
Option Explicit

' Each worksheet function hands over to the one of the same name in alb_xl/excel/functions.py.

Private Const MOST_ROWS As Long = 25000

Public Function ALB_STATIONS(tasks, cycle_time, Optional time_limit, Optional settings)
    ALB_STATIONS = Ask("alb_stations", Array(Filled(tasks), Origin(tasks), cycle_time, time_limit, settings))
End Function

Public Function ALB_CYCLE_TIME(tasks, stations, Optional time_limit, Optional settings)
    ALB_CYCLE_TIME = Ask("alb_cycle_time", Array(Filled(tasks), Origin(tasks), stations, time_limit, settings))
End Function

Public Function ALB_IDLE_TIME(tasks, Optional min_cycle, Optional max_cycle, Optional min_stations, _
        Optional max_stations, Optional time_limit, Optional settings)
    ALB_IDLE_TIME = Ask("alb_idle_time", Array(Filled(tasks), Origin(tasks), min_cycle, max_cycle, _
        min_stations, max_stations, time_limit, settings))
End Function

Public Function ALB_BALANCE(tasks, Optional cycle_time, Optional stations, Optional min_cycle, _
        Optional max_cycle, Optional min_stations, Optional max_stations, Optional time_limit, Optional settings)
    ALB_BALANCE = Ask("alb_balance", Array(Filled(tasks), Origin(tasks), cycle_time, stations, min_cycle, _
        max_cycle, min_stations, max_stations, time_limit, settings))
End Function

Public Function ALB_SUMMARY(tasks, Optional cycle_time, Optional stations, Optional min_cycle, _
        Optional max_cycle, Optional min_stations, Optional max_stations, Optional time_limit, Optional settings)
    ALB_SUMMARY = Ask("alb_summary", Array(Filled(tasks), Origin(tasks), cycle_time, stations, min_cycle, _
        max_cycle, min_stations, max_stations, time_limit, settings))
End Function

Public Function ALB_FRONTIER(tasks, Optional min_stations, Optional max_stations, Optional time_limit, _
        Optional settings)
    ALB_FRONTIER = Ask("alb_frontier", Array(Filled(tasks), Origin(tasks), min_stations, max_stations, _
        time_limit, settings))
End Function

Public Function ALB_CHECK(tasks, assignment, Optional cycle_time, Optional settings)
    ALB_CHECK = Ask("alb_check", Array(Filled(tasks), Origin(tasks), Filled(assignment), cycle_time, settings))
End Function

Public Function ALB_PLAN(tasks, periods, Optional time_limit, Optional settings)
    ALB_PLAN = Ask("alb_plan", Array(Filled(tasks), Origin(tasks), Filled(periods), time_limit, settings))
End Function

Private Function Ask(ByVal functionName As String, arguments)
#If Mac Then
    Ask = "ALB: worksheet functions need Excel for Windows. On a Mac, use the alb-xl ribbon."
#Else
    On Error GoTo failed
    ' This control is disabled while Insert Function is open, which would solve at every key.
    If Not Application.CommandBars("Standard").Controls(1).Enabled Then Exit Function
    Ask = XLPy.CallUDF("alb_xl.excel.functions", functionName, arguments, ThisWorkbook, Application.Caller)
    Exit Function
failed:
    Ask = "ALB: Python did not answer. Run the alb-xl installer again."
#End If
End Function

' Whole columns are cut off below the last row in use.
Private Function Filled(block)
    If Not IsObject(block) Then
        Filled = block
    ElseIf block.Rows.Count <= MOST_ROWS Then
        Set Filled = block
    Else
        Dim used As Range, height As Long
        Set used = block.Worksheet.UsedRange
        height = used.Row + used.Rows.Count - block.Row
        If height < 1 Then height = 1
        If height > MOST_ROWS Then height = MOST_ROWS
        Set Filled = block.Resize(height)
    End If
End Function

' "row|column|clock columns": where the range is, so that a fault can name its cell, and which of
' its columns show a clock, since their values arrive as bare fractions of a day.
Private Function Origin(block) As String
    If Not IsObject(block) Then Exit Function
    Dim across As Long, down As Long, clocks As String
    For across = 1 To Application.WorksheetFunction.Min(block.Columns.Count, 40)
        For down = 1 To Application.WorksheetFunction.Min(block.Rows.Count, 10)
            If InStr(block.Cells(down, across).NumberFormat, ":") > 0 Then
                clocks = clocks & " " & (block.Column + across - 1)
                Exit For
            End If
        Next down
    Next across
    Origin = block.Row & "|" & block.Column & "|" & clocks
End Function
