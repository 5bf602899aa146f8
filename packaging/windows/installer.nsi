; Installs callout for one user, with no administrator.
; packaging/windows/build defines VERSION, FILES, REMOVE and OUTPUT.

Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
Name callout
OutFile "${OUTPUT}"
BrandingText "callout ${VERSION}"

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName callout
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey FileDescription "callout setup"
VIAddVersionKey LegalCopyright "Licensed under MIT OR Apache-2.0"

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\callout"
InstallDir "$LOCALAPPDATA\Programs\callout"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include Sections.nsh
!include open-with.nsh
!include path.nsh

!define MUI_ICON ../../viewer/icon/callout.ico
!define MUI_UNICON ../../viewer/icon/callout.ico
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_FINISHPAGE_RUN "$INSTDIR\callout-viewer.exe"
!define MUI_FINISHPAGE_SHOWREADME "$INSTDIR\manual\index.html"
!define MUI_FINISHPAGE_SHOWREADME_TEXT "Open the manual"
!define MUI_FINISHPAGE_SHOWREADME_NOTCHECKED
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A program that is running can be neither replaced nor removed, so nothing is begun until it ends.
!macro WaitUntilClosed FOLDER
  ${DoWhile} ${FileExists} "${FOLDER}\callout.exe"
    ClearErrors
    FileOpen $0 "${FOLDER}\callout.exe" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "callout is running. Close it, and choose Retry." /SD IDCANCEL IDRETRY`
      Abort "callout is running."
    ${EndIf}
  ${Loop}
!macroend

Section "callout, its manual and its samples"
  SectionIn RO
  ReadRegStr $1 HKCU "${ENTRY}" InstallLocation
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\uninstall.exe"
    !insertmacro WaitUntilClosed $1
    ; `_?=` runs it in place, so that it can be waited for. It then cannot remove itself.
    ExecWait '"$1\uninstall.exe" /S _?=$1'
    Delete "$1\uninstall.exe"
    RMDir $1
  ${EndIf}
  !insertmacro WaitUntilClosed $INSTDIR

  SetOutPath $INSTDIR
  File /r "${FILES}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  ; The shortcut starts in this folder, where the window's dialogues then begin.
  StrCpy $OUTDIR $DOCUMENTS
  CreateShortcut "$SMPROGRAMS\callout.lnk" "$INSTDIR\callout-viewer.exe"
  CreateShortcut "$SMPROGRAMS\callout manual.lnk" "$INSTDIR\manual\index.html"

  WriteRegStr HKCU "${ENTRY}" DisplayName callout
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\callout-viewer.exe"
  WriteRegStr HKCU "${ENTRY}" Publisher "The callout project"
  WriteRegStr HKCU "${ENTRY}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
  SectionGetSize 0 $0
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize $0
SectionEnd

Section "Offer it under Open with, for STEP and SXF" OPEN_WITH
  !insertmacro OfferOpenWith
  WriteRegDWORD HKCU "${ENTRY}" OpenWith 1
SectionEnd

Section /o "Add the callout command to PATH" PATH
  WriteRegDWORD HKCU "${ENTRY}" WantsPath 1
  !insertmacro AddToPath
  ${If} $R9 == added
    WriteRegDWORD HKCU "${ENTRY}" AddedToPath 1
  ${ElseIf} $R9 == failed
    MessageBox MB_ICONEXCLAMATION "PATH could not be changed. Add $INSTDIR to it yourself." /SD IDOK
    SetErrorLevel 1
  ${EndIf}
SectionEnd

; `/OPTION=yes` or `/OPTION=no` decides. Without one, an upgrade keeps what was chosen before.
!macro Choose SECTION OPTION STORED
  ${GetParameters} $0
  ${GetOptions} $0 "/${OPTION}=" $1
  ReadRegStr $2 HKCU "${ENTRY}" InstallLocation
  ReadRegDWORD $3 HKCU "${ENTRY}" ${STORED}
  ${If} $1 == ""
  ${AndIf} $2 != ""
    StrCpy $1 no
    ${IfThen} $3 = 1 ${|} StrCpy $1 yes ${|}
  ${EndIf}
  ${If} $1 == yes
    !insertmacro SelectSection ${SECTION}
  ${ElseIf} $1 == no
    !insertmacro UnselectSection ${SECTION}
  ${ElseIf} $1 != ""
    MessageBox MB_ICONSTOP "/${OPTION}= takes yes or no." /SD IDOK
    Abort
  ${EndIf}
!macroend

Function .onInit
  !insertmacro Choose ${OPEN_WITH} OPENWITH OpenWith
  !insertmacro Choose ${PATH} PATH WantsPath
FunctionEnd

; The settings are the user's own, and stay.
Section Uninstall
  !insertmacro WaitUntilClosed $INSTDIR
  ReadRegDWORD $0 HKCU "${ENTRY}" AddedToPath
  ${If} $0 = 1
    !insertmacro RemoveFromPath
  ${EndIf}
  !insertmacro WithdrawOpenWith
  Delete "$SMPROGRAMS\callout.lnk"
  Delete "$SMPROGRAMS\callout manual.lnk"
  !include "${REMOVE}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR
  DeleteRegKey HKCU "${ENTRY}"
SectionEnd
