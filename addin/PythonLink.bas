Attribute VB_Name = "PythonLink"
Option Explicit

' The only way from Excel to Python. It takes the place of xlwings' VBA module, whose Functions any
' cell of any workbook could call. A cell cannot call a Sub, so even the DLLs' entries are Subs here.
' The build fills in the words between @ signs.
'
' Compiler constants are 1 and not True, so "Not Mac" holds on a Mac too. Always use #Else.

#If Mac Then
#Else
    #If Win64 Then
Private Const DLL_NAME As String = "xlwings64-@XLWINGS@.dll"
Private Declare PtrSafe Sub XLPyDLLActivateAuto Lib "xlwings64-@XLWINGS@.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long)
    #Else
Private Const DLL_NAME As String = "xlwings32-@XLWINGS@.dll"
Private Declare PtrSafe Sub XLPyDLLActivateAuto Lib "xlwings32-@XLWINGS@.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long)
    #End If
Private Declare PtrSafe Sub LoadLibraryA Lib "kernel32" (ByVal fileName As String)
Private Declare PtrSafe Sub CoRegisterMessageFilter Lib "ole32" (ByVal newFilter As LongPtr, ByRef oldFilter As LongPtr)
#End If

Private Const WORKSHEET_FUNCTIONS As String = " alb_stations alb_cycle_time alb_idle_time alb_balance alb_summary alb_frontier alb_check alb_plan "

Private escPressed As Boolean

' Run a function of alb_xl/excel/buttons.py. A Mac does not wait for it.
Public Sub Press(ByVal action As String)
    Dim problem As String
#If Mac Then
    On Error Resume Next
    problem = AppleScriptTask("alb_xl.applescript", "Press", action)
    If Err.Number <> 0 Then problem = Err.Description
    On Error GoTo 0
#Else
    Dim unused
    CallPython action, Empty, unused, problem
#End If
    If problem <> "" Then
        MsgBox "alb-xl could not start Python. Close Excel, and run the alb-xl installer again." & _
            vbNewLine & vbNewLine & problem, vbExclamation, "alb-xl"
    End If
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
    ' This control is disabled while Insert Function is open, which would solve at every key.
    If Not Application.CommandBars("Standard").Controls(1).Enabled Then Exit Sub
    Dim problem As String
    CallPython functionName, arguments, answer, problem
    If problem <> "" Then answer = "ALB: Python did not answer. Run the alb-xl installer again."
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
    Dim server, book As Workbook, excelsFilter As LongPtr, noFilter As LongPtr
    On Error Resume Next
    ' Python watches Esc itself, and VBA would offer Debug. Excel resets this when the macro ends.
    Application.EnableCancelKey = xlDisabled
    On Error GoTo failed
    ' It is Excel's message filter that shows "waiting for another application to complete an OLE action".
    CoRegisterMessageFilter 0, excelsFilter
    StartServer server
    If IsArray(arguments) Then
        answer = server.CallUDF("alb_xl.excel.functions", target, arguments, ThisWorkbook, Application.Caller)
    Else
        Set book = ActiveWorkbook
        If book Is Nothing Then Set book = ThisWorkbook
        server.SetAttr server.Module("xlwings._xlwindows"), "BOOK_CALLER", book
        server.Exec "import alb_xl.excel.buttons as buttons; buttons." & target & "()"
    End If
    CoRegisterMessageFilter excelsFilter, noFilter
    Exit Sub
failed:
    problem = "Error " & Err.Number & ": " & Err.Description
    CoRegisterMessageFilter excelsFilter, noFilter
End Sub

' xlwings' DLL starts one Python, and gives the same one from then on. With /C a broken Python ends
' the process, which the DLL sees at once. With -P nothing is imported from the current folder.
Private Sub StartServer(ByRef server)
    Dim python As String, dllFolder As String
    python = "@PYTHON@"
    dllFolder = "@DLL_FOLDER@"
    LoadLibraryA dllFolder & "\" & DLL_NAME
    XLPyDLLActivateAuto server, "cmd.exe /C """"" & python & """ -P -c ""import xlwings; xlwings.serve('$(CLSID)')""""", 1
    If Not IsObject(server) Then Err.Raise 1000, , server
End Sub

#End If
