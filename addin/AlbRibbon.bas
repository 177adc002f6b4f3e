Attribute VB_Name = "AlbRibbon"
Option Explicit

' Each button hands over to the function of the same name in alb_xl/excel/buttons.py.
' Excel may take a callback from any add-in with a module of this name, so the name is our own.

Public Sub OnNewLine(control As IRibbonControl)
    Press "new_line"
End Sub

Public Sub OnOpenExample(control As IRibbonControl)
    Press "open_example"
End Sub

Public Sub OnUseSelection(control As IRibbonControl)
    Press "use_selection"
End Sub

' The line may be in another workbook than the table that is selected.
Public Sub OnUpdateTasks(control As IRibbonControl)
    Dim book
    For Each book In Workbooks
        ClearFilters book
    Next
    Press "update_tasks"
End Sub

Public Sub OnCheck(control As IRibbonControl)
    PressToWrite "check"
End Sub

Public Sub OnSolve(control As IRibbonControl)
    SolveActiveLine
End Sub

' Also for the button on the sheet of an .xlsm.
Public Sub SolveActiveLine()
    PressToWrite "solve"
End Sub

Public Sub OnSolveLonger(control As IRibbonControl)
    PressToWrite "solve_longer"
End Sub

Public Sub OnKeepMyEdits(control As IRibbonControl)
    PressToWrite "keep_my_edits"
End Sub

Public Sub OnMakeThisToday(control As IRibbonControl)
    PressToWrite "make_this_today"
End Sub

Public Sub OnRestorePrevious(control As IRibbonControl)
    PressToWrite "restore_previous"
End Sub

Public Sub OnCompareOptions(control As IRibbonControl)
    PressToWrite "compare_options"
End Sub

Public Sub OnCompareMoves(control As IRibbonControl)
    PressToWrite "compare_moves"
End Sub

Public Sub OnUseOption(control As IRibbonControl)
    PressToWrite "use_option"
End Sub

Public Sub OnPlanPeriods(control As IRibbonControl)
    PressToWrite "plan_periods"
End Sub

Public Sub OnKeepScenario(control As IRibbonControl)
    ' The name travels through a cell, so that nothing typed becomes part of a command.
    Dim target As Range, scenario As String
    On Error Resume Next
    Set target = ActiveWorkbook.Names("albxl_scenario_name").RefersToRange
    On Error GoTo 0
    If Not target Is Nothing Then
        scenario = Trim$(InputBox("Keep the current balance under the name:", "alb-xl"))
        If scenario = "" Then Exit Sub
        If Not target.Worksheet.ProtectContents Then target.Value = "'" & scenario
    End If
    PressToWrite "keep_scenario"
End Sub

Public Sub OnBringBack(control As IRibbonControl)
    PressToWrite "bring_back"
End Sub

Public Sub OnDiagram(control As IRibbonControl)
    PressToWrite "diagram"
End Sub

Public Sub OnPlanView(control As IRibbonControl)
    PressToWrite "plan_view"
End Sub

Public Sub OnStationSheets(control As IRibbonControl)
    PressToWrite "station_sheets"
End Sub

Public Sub OnHandMethods(control As IRibbonControl)
    PressToWrite "hand_methods"
End Sub

Public Sub OnTeam(control As IRibbonControl)
    PressToWrite "make_team"
End Sub

Public Sub OnManning(control As IRibbonControl)
    PressToWrite "manning"
End Sub

Public Sub OnSimulate(control As IRibbonControl)
    PressToWrite "simulate"
End Sub

Public Sub OnHelp(control As IRibbonControl)
    Press "show_help"
End Sub

Private Sub PressToWrite(ByVal action As String)
    ClearFilters ActiveWorkbook
    Press action
End Sub

' Excel puts a block in the wrong rows when a filter hides some, so our sheets lose theirs first.
Private Sub ClearFilters(ByVal book)
    Dim defined, sheet, table, field As Long, done As String
    On Error Resume Next
    For Each defined In book.Names
        Set sheet = Nothing
        If Left$(defined.Name, 6) = "albxl_" And Left$(defined.Name, 12) <> "albxl_source" Then Set sheet = defined.RefersToRange.Worksheet
        If Not sheet Is Nothing Then
            If InStr(done, "[" & sheet.Name & "]") = 0 Then
                done = done & "[" & sheet.Name & "]"
                ' The sheet's FilterMode tells of a table only while the active cell is in it.
                For Each table In sheet.ListObjects
                    If table.ShowAutoFilter Then
                        For field = 1 To table.ListColumns.Count
                            table.Range.AutoFilter field
                        Next
                    End If
                Next
                sheet.ShowAllData
            End If
        End If
    Next
End Sub
