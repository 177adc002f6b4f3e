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
    Dim book, filtered As String
    For Each book In Workbooks
        ClearFilters book, filtered
    Next
    PressUnlessFiltered "update_tasks", filtered
End Sub

Public Sub OnColumns(control As IRibbonControl)
    PressToWrite "columns"
End Sub

Public Sub OnCheck(control As IRibbonControl)
    PressToWrite "check"
End Sub

Public Sub OnBoard(control As IRibbonControl)
    PressToWrite "board"
End Sub

Public Sub OnMend(control As IRibbonControl)
    PressToWrite "mend"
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

Public Sub OnWalks(control As IRibbonControl)
    PressToWrite "walks"
End Sub

Public Sub OnStandardWork(control As IRibbonControl)
    PressToWrite "standard_work"
End Sub

Public Sub OnSequence(control As IRibbonControl)
    PressToWrite "sequence"
End Sub

Public Sub OnSimulate(control As IRibbonControl)
    PressToWrite "simulate"
End Sub

Public Sub OnHelp(control As IRibbonControl)
    Press "show_help"
End Sub

Private Sub PressToWrite(ByVal action As String)
    Dim filtered As String
    ClearFilters ActiveWorkbook, filtered
    PressUnlessFiltered action, filtered
End Sub

Private Sub PressUnlessFiltered(ByVal action As String, ByVal filtered As String)
    If filtered = "" Then
        Press action
    Else
        MsgBox "A filter hides rows on the sheet """ & filtered & """, so nothing was changed. " & _
            "Clear the filter, and click again.", vbExclamation, "alb-xl"
    End If
End Sub

' Excel puts a block in the wrong rows when a filter hides some, so our sheets lose theirs first.
' One that keeps its filter is named in `filtered`.
Private Sub ClearFilters(ByVal book, ByRef filtered As String)
    Dim defined, sheet, done As String
    On Error Resume Next
    For Each defined In book.Names
        Set sheet = Nothing
        If Left$(defined.Name, 6) = "albxl_" And Left$(defined.Name, 12) <> "albxl_source" Then Set sheet = defined.RefersToRange.Worksheet
        If Not sheet Is Nothing Then
            If InStr(done, "[" & sheet.Name & "]") = 0 Then
                done = done & "[" & sheet.Name & "]"
                ClearFiltersOn sheet, filtered
            End If
        End If
    Next
End Sub

' The sheet's FilterMode tells of a table only while the active cell is in it, so each table is asked.
' A Mac has no Range.AutoFilter, and both have a table's ShowAllData.
Private Sub ClearFiltersOn(ByVal sheet, ByRef filtered As String)
    Dim table, hidesRows As Boolean
    On Error Resume Next
    For Each table In sheet.ListObjects
        table.AutoFilter.ShowAllData
        hidesRows = False
        hidesRows = table.AutoFilter.FilterMode
        If hidesRows Then filtered = sheet.Name
    Next
    sheet.ShowAllData
End Sub
