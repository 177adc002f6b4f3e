Attribute VB_Name = "FunctionHelp"
Option Explicit

' What Insert Function shows. Excel forgets the argument help, so it is given at every start.

Private Const H_TASKS As String = "The task table, with or without its header row"
Private Const H_CYCLE As String = "The cycle time (Type I)"
Private Const H_STATIONS As String = "The number of stations (Type II)"
Private Const H_MIN_CYCLE As String = "The lowest cycle time allowed (Type III)"
Private Const H_MAX_CYCLE As String = "The highest cycle time allowed (Type III)"
Private Const H_MIN_STATIONS As String = "The fewest stations allowed"
Private Const H_MAX_STATIONS As String = "The most stations allowed"
Private Const H_LIMIT As String = "Seconds to spend at most. The default is 2"
Private Const H_SETTINGS As String = "Two columns: labels as on the Settings sheet, and their values"

Public Sub Auto_Open()
#If Mac Then
#Else
    ' Excel refuses to describe a function while no workbook is open.
    Dim scratch As Workbook
    On Error Resume Next
    If ActiveWorkbook Is Nothing Then Set scratch = Workbooks.Add
    DescribeFunctions
    If Not scratch Is Nothing Then scratch.Close False
#End If
End Sub

Public Sub DescribeFunctions()
    Dim anyType
    anyType = Array(H_TASKS, H_CYCLE, H_STATIONS, H_MIN_CYCLE, H_MAX_CYCLE, H_MIN_STATIONS, _
        H_MAX_STATIONS, H_LIMIT, H_SETTINGS)
    Describe "ALB_STATIONS", "The fewest stations at a cycle time. Text if it is not proven.", _
        Array(H_TASKS, H_CYCLE, H_LIMIT, H_SETTINGS)
    Describe "ALB_CYCLE_TIME", "The shortest cycle time on a number of stations. Text if it is not proven.", _
        Array(H_TASKS, H_STATIONS, H_LIMIT, H_SETTINGS)
    Describe "ALB_IDLE_TIME", "The least idle time within limits on both. Text if it is not proven.", _
        Array(H_TASKS, H_MIN_CYCLE, H_MAX_CYCLE, H_MIN_STATIONS, H_MAX_STATIONS, H_LIMIT, H_SETTINGS)
    Describe "ALB_BALANCE", "Each task's station, row for row. Give a cycle time, stations, or limits.", anyType
    Describe "ALB_SUMMARY", "The status, bound and figures. Give a cycle time, stations, or limits.", anyType
    Describe "ALB_FRONTIER", "The shortest cycle time for each number of stations.", _
        Array(H_TASKS, H_MIN_STATIONS, H_MAX_STATIONS, H_LIMIT, H_SETTINGS)
    Describe "ALB_CHECK", "OK, or what is wrong with a balance made by hand.", _
        Array(H_TASKS, "Each task's station, row for row", "The cycle time, to check for overloads", H_SETTINGS)
    Describe "ALB_PLAN", "Takt, stations, efficiency and moves for each period.", _
        Array(H_TASKS, "Three columns: period, demand and available hours", H_LIMIT, H_SETTINGS)
End Sub

Private Sub Describe(ByVal functionName As String, ByVal summary As String, arguments)
    Application.MacroOptions Macro:=functionName, Description:=summary, Category:="alb-xl", _
        ArgumentDescriptions:=arguments
End Sub
