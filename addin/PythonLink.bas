Attribute VB_Name = "PythonLink"
Option Explicit

' The only way from Excel to Python. It takes the place of xlwings' VBA module, whose Functions any
' cell of any workbook could call. A cell cannot call a Sub, so even the DLL's entry is a Sub here.
' Nothing of Windows itself is declared, since one of Defender's rules blocks macros that do so.
' The build fills in the words between @ signs.
'
' Compiler constants are 1 and not True, so "Not Mac" holds on a Mac too. Always use #Else.

#If Mac Then
#Else
    #If Win64 Then
Private Declare PtrSafe Sub XLPyDLLActivateAuto Lib "@DLL_FOLDER@xlwings64-@XLWINGS@.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long)
    #Else
Private Declare PtrSafe Sub XLPyDLLActivateAuto Lib "@DLL_FOLDER@xlwings32-@XLWINGS@.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long)
    #End If
#End If

Private Const REINSTALL As String = "Close Excel, and run the alb-xl installer again."
Private Const WORKSHEET_FUNCTIONS As String = " alb_stations alb_cycle_time alb_idle_time alb_moves alb_balance alb_summary alb_frontier alb_check alb_plan "

Private escPressed As Boolean
' Why Python did not start. Cells then do not try again, since a try may take two minutes.
Private startProblem As String

' Run a function of alb_xl/excel/buttons.py. A Mac does not wait for it.
Public Sub Press(ByVal action As String)
    Dim problem As String
#If Mac Then
    On Error Resume Next
    problem = AppleScriptTask("alb_xl.applescript", "Press", action)
    If Err.Number <> 0 Then problem = "alb-xl could not start Python. " & REINSTALL & " " & Err.Description
    On Error GoTo 0
#Else
    Dim unused, showsAlerts As Boolean
    startProblem = ""
    Application.StatusBar = "alb-xl: starting"
    ' Or a long solve would bring up "waiting for another application to complete an OLE action".
    showsAlerts = Application.DisplayAlerts
    Application.DisplayAlerts = False
    CallPython action, Empty, unused, problem
    Application.DisplayAlerts = showsAlerts
    Application.StatusBar = False
#End If
    If problem <> "" Then MsgBox problem, vbExclamation, "alb-xl"
End Sub

' Run a function of alb_xl/excel/functions.py.
Public Sub Ask(ByVal functionName As String, arguments, ByRef answer)
    If InStr(functionName, " ") > 0 Or InStr(WORKSHEET_FUNCTIONS, " " & functionName & " ") = 0 Then
        answer = "ALB: there is no such function."
        Exit Sub
    End If
#If Mac Then
    answer = "ALB: worksheet functions need Excel for Windows. On a Mac, use the alb-xl ribbon."
#Else
    Dim problem As String
    problem = startProblem
    If problem = "" Then CallPython functionName, arguments, answer, problem
    If problem <> "" Then answer = Left$("ALB: " & problem, 255)
#End If
End Sub

#If Mac Then

' Excel is free while Python works, so Python lends Esc to NoteEsc and asks for it now and then.
Public Sub WatchEsc()
    escPressed = False
    Application.OnKey "{ESC}", "'alb_xl.xlam'!NoteEsc"
End Sub

Public Sub NoteEsc()
    escPressed = True
    ReleaseEsc
End Sub

Public Sub ReleaseEsc()
    Application.OnKey "{ESC}"
End Sub

Public Function EscWasPressed() As Boolean
    EscWasPressed = escPressed
End Function

#Else

' A worksheet function comes with an array of arguments, and a button with none.
Private Sub CallPython(ByVal target As String, arguments, ByRef answer, ByRef problem As String)
    Dim server, book As Workbook
    On Error Resume Next
    ' Python watches Esc itself, and VBA would offer Debug. Excel resets this when the macro ends.
    Application.EnableCancelKey = xlDisabled
    On Error GoTo failed
    StartServer server
    If IsArray(arguments) Then
        answer = server.CallUDF("alb_xl.excel.functions", target, arguments, ThisWorkbook, Application.Caller)
    Else
        Set book = ActiveWorkbook
        If book Is Nothing Then Set book = ThisWorkbook
        server.SetAttr server.Module("xlwings._xlwindows"), "BOOK_CALLER", book
        server.Exec "import alb_xl.excel.buttons as buttons; buttons." & target & "()"
    End If
    Exit Sub
failed:
    problem = "(Error " & Err.Number & ": " & Err.Description & ")"
    If IsObject(server) Then
        problem = "Python did not answer. Try again, and if that fails restart Excel. " & problem
    Else
        ExplainStart problem
        startProblem = problem
    End If
End Sub

' Put the cause and its cure before the error. The words that are looked for are the DLL's and Windows'.
' Setup, the doctor and a Python that fails to start leave the blocks that they find in a setting.
Private Sub ExplainStart(ByRef problem As String)
    Dim cause As String, blocks As String
    blocks = GetSetting("alb-xl", "Start", "Blocks", "")
    If InStr(1, Application.Path, "\WindowsApps\", vbTextCompare) > 0 Then
        cause = "This Excel came from the Microsoft Store, and cannot reach Python. " & _
            "Install the ordinary Office from your Microsoft account."
    ElseIf InStr(problem, "Could not activate") > 0 Then
        cause = "Python started, but did not answer in two minutes. A virus scanner may be holding it: " & _
            "click Solve to try again, or run alb-xl doctor."
    ElseIf blocks <> "" Then
        cause = "Python did not start. " & blocks
    ElseIf InStr(problem, "Application Control") > 0 Or InStr(problem, "Device Guard") > 0 Then
        cause = "Smart App Control or App Control for Business (WDAC) blocked Python. " & _
            "Ask IT to allow alb-xl's folder, or for an installer that they have signed."
    ElseIf InStr(problem, "Could not create Python process") > 0 Then
        cause = "Windows did not let Excel start Python. Ask IT to exclude alb-xl's python.exe from Defender's " & _
            "rule against Office's child processes. If the file is missing, run the installer again."
    Else
        cause = "alb-xl could not start Python, and alb-xl doctor says why. " & REINSTALL
    End If
    problem = cause & " " & problem
End Sub

' xlwings' DLL starts one Python, and gives the same one from then on. It is named by its whole path
' and no shell comes between, so nothing in the current folder can run. With -P nothing there is imported.
Private Sub StartServer(ByRef server)
    Dim python As String, dllFolder As String, usersFolder As String
    python = "@PYTHON@"
    ' A Declare takes only plain letters. A folder with others is made the current one, and searched.
    dllFolder = "@DLL_FOLDER_TO_ENTER@"
    If dllFolder <> "" Then
        usersFolder = CurDir
        ChDrive dllFolder
        ChDir dllFolder
    End If
    XLPyDLLActivateAuto server, """" & python & """ -P -c ""from alb_xl.excel.server import serve; serve('$(CLSID)')""", 1
    If Mid$(usersFolder, 2, 1) = ":" Then
        ChDrive usersFolder
        ChDir usersFolder
    End If
    If Not IsObject(server) Then Err.Raise 1000, , server
End Sub

#End If
