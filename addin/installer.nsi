; The Windows installer, for one user and without an administrator. make_installer.py builds it.
;
; The new Python is unpacked beside the old one, and takes its place by two renames. If the add-in
; then cannot be installed, they are undone. Exit status: 0 done, 2 failed, 3 Excel is open.

Target amd64-unicode
SetCompressor ${COMPRESSOR}
!if "${COMPRESSOR}" != zlib
    SetCompressorDictSize 64
!endif
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\alb-xl"
!define STARTUP "$APPDATA\Microsoft\Excel\XLSTART"
!define FOR_EXCEL "Software\VB and VBA Program Settings\alb-xl" ; as in policies.py
!define FAILED 2
!define EXCEL_IS_OPEN 3

!ifdef SIGN
    !finalize '"${SIGN}" "%1"' = 0
    !uninstfinalize '"${SIGN}" "%1"' = 0
!endif

Name "alb-xl ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\alb-xl"
InstallDirRegKey HKCU "${LISTING}" InstallLocation
BrandingText "Assembly line balancing in Excel"

!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "alb-xl is installed"
!define MUI_FINISHPAGE_TEXT "Start Excel. The ribbon has a new tab, alb-xl, to the right of the others.$\n$\nClick New there, then Open example, and then Solve."
!define MUI_FINISHPAGE_NOREBOOTSUPPORT
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro WaitForExcelToClose
    ${Do}
        FindWindow $0 XLMAIN
        ${IfThen} $0 = 0 ${|} ${ExitDo} ${|}
        MessageBox MB_RETRYCANCEL|MB_ICONINFORMATION "Excel is open. Save your work, close Excel, and click Retry." /SD IDCANCEL IDRETRY +3
        SetErrorLevel ${EXCEL_IS_OPEN}
        Quit
    ${Loop}
!macroend

!macro Fail MESSAGE
    MessageBox MB_OK|MB_ICONSTOP "${MESSAGE}" /SD IDOK
    SetErrorLevel ${FAILED}
    Abort "${MESSAGE}"
!macroend

; A virus scanner holds a new folder for a while, so a rename is tried once a second.
!macro RenameWithin SECONDS FROM TO
    ${For} $1 0 ${SECONDS}
        ClearErrors
        Rename "${FROM}" "${TO}"
        ${IfNotThen} ${Errors} ${|} ${ExitFor} ${|}
        Sleep 1000
    ${Next}
!macroend

; Puts into $1 why Python did not install the add-in. $0 is its exit status, or "error".
Function ExplainFailure
    ReadRegStr $1 HKCU "${FOR_EXCEL}\Start" Blocks
    ReadRegDWORD $2 HKLM "System\CurrentControlSet\Control\CI\Policy" VerifiedAndReputablePolicyState
    ${If} $1 != ""
        Return
    ${ElseIf} $2 == 1
        StrCpy $1 "Smart App Control is on, and blocks programs that are not signed. Ask IT for an installer that they have signed."
    ${ElseIf} $0 == "error"
        StrCpy $1 "Windows did not let Python run. Ask IT to allow $INSTDIR in App Control for Business (WDAC), and to exclude it from Defender's rule against new executable files."
    ${Else}
        StrCpy $1 "The details say why."
    ${EndIf}
FunctionEnd

Function .onInit
    !insertmacro WaitForExcelToClose
FunctionEnd

Function un.onInit
    !insertmacro WaitForExcelToClose
FunctionEnd

; Also after a power cut between the two renames.
Function BringBackTheOld
    SetOutPath "$TEMP"
    RMDir /r "$INSTDIR\new"
    ${IfNot} ${FileExists} "$INSTDIR\python\python.exe"
        RMDir /r "$INSTDIR\python"
        Rename "$INSTDIR\old" "$INSTDIR\python"
    ${EndIf}
FunctionEnd

Function .onInstFailed
    Call BringBackTheOld
    RMDir "$INSTDIR"
    SetErrorLevel ${FAILED}
FunctionEnd

Section
    Call BringBackTheOld
    RMDir /r "$INSTDIR\old"

    DetailPrint "Unpacking Python and its libraries"
    SetDetailsPrint listonly
    SetOutPath "$INSTDIR\new"
    File /r "${STAGE}/python/*"
    SetOutPath "$INSTDIR"
    SetDetailsPrint both

    DetailPrint "Putting it in its place"
    SetDetailsPrint none
    ${If} ${FileExists} "$INSTDIR\python"
        !insertmacro RenameWithin 10 "$INSTDIR\python" "$INSTDIR\old"
    ${EndIf}
    ${IfNot} ${FileExists} "$INSTDIR\python"
        !insertmacro RenameWithin 60 "$INSTDIR\new" "$INSTDIR\python"
    ${EndIf}
    SetDetailsPrint both
    ${If} ${FileExists} "$INSTDIR\new\python.exe"
        !insertmacro Fail "alb-xl's folder is in use, so nothing was changed. Close Excel and any Command Prompt, give a virus scanner a minute, and try again."
    ${EndIf}

    DetailPrint "Trying the solver, and building the add-in. This may take a minute"
    DeleteRegKey HKCU "${FOR_EXCEL}"
    nsExec::ExecToLog '"$INSTDIR\python\python.exe" -m alb_xl addin install'
    Pop $0
    ${If} $0 != 0
        !insertmacro RenameWithin 60 "$INSTDIR\python" "$INSTDIR\new"
        SetDetailsView show
        Call ExplainFailure
        !insertmacro Fail "The add-in could not be installed, so nothing was changed. $1"
    ${EndIf}
    ReadRegStr $1 HKCU "${FOR_EXCEL}\Start" Blocks
    ${If} $1 != ""
        MessageBox MB_OK|MB_ICONEXCLAMATION "alb-xl is installed, but Windows may keep it from starting.$\n$\n$1" /SD IDOK
    ${EndIf}

    DetailPrint "Tidying up"
    SetDetailsPrint listonly
    RMDir /r "$INSTDIR\old"
    RMDir /r "$LOCALAPPDATA\alb-xl\env" ; from install.cmd
    RMDir /r "$LOCALAPPDATA\alb-xl\Cache"
    FileOpen $0 "$INSTDIR\alb-xl.cmd" w
    FileWrite $0 '@"%~dp0python\python.exe" -P -m alb_xl %*$\r$\n'
    FileClose $0
    WriteUninstaller "$INSTDIR\uninstall.exe"

    WriteRegStr HKCU "${LISTING}" DisplayName "alb-xl"
    WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${LISTING}" Publisher "alb-xl"
    WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${LISTING}" NoModify 1
    WriteRegDWORD HKCU "${LISTING}" NoRepair 1
    ${GetSize} "$INSTDIR" /S=0K $0 $1 $2
    WriteRegDWORD HKCU "${LISTING}" EstimatedSize $0
SectionEnd

; It needs no Python, so it also removes an installation that is broken.
Section Uninstall
    Delete "${STARTUP}\alb_xl.xlam"
    ${If} ${FileExists} "${STARTUP}\alb_xl.xlam"
        !insertmacro Fail "The add-in is in use, so nothing was removed. Close Excel, and try again."
    ${EndIf}
    RMDir "${STARTUP}"
    SetDetailsPrint listonly
    RMDir /r "$LOCALAPPDATA\alb-xl"
    RMDir /r "$INSTDIR\python"
    RMDir /r "$INSTDIR\old"
    RMDir /r "$INSTDIR\new"
    Delete "$INSTDIR\alb-xl.cmd"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    DeleteRegKey HKCU "${FOR_EXCEL}"
    DeleteRegKey HKCU "${LISTING}"
SectionEnd
