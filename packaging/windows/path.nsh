; Adds $INSTDIR to the user's PATH, and removes it. NSIS cuts its own strings at 1024 characters,
; which would destroy a long PATH, so the text stays in a buffer that only Windows' functions touch.
;
; $R0 is the registry key, $R1 the buffer, $R2 the value's type, $R3 the text within the buffer, and
; $R4 the place of `;$INSTDIR;`, or 0. $R9 gives the result: added, unchanged or failed.

!include WinCore.nsh
!include WinMessages.nsh

; Twice the longest variable that Windows allows, in bytes.
!define PATH_ROOM 131072

; Leaves `;PATH;` in the buffer, so that each entry lies between two semicolons.
!macro ReadPath
  StrCpy $R9 unchanged
  System::Call "advapi32::RegCreateKeyW(p ${HKEY_CURRENT_USER}, w 'Environment', *p .R0)"
  IntOp $0 ${PATH_ROOM} * 2
  System::Alloc $0
  Pop $R1
  IntPtrOp $R3 $R1 + 2
  System::Call "kernel32::lstrcpyW(p R1, w ';')"
  System::Call "advapi32::RegQueryValueExW(p R0, w 'Path', p 0, *i .R2, p R3, *i ${PATH_ROOM}) i .r0"
  ${If} $0 = 2 ; ERROR_FILE_NOT_FOUND
    StrCpy $R2 2 ; REG_EXPAND_SZ
  ${ElseIf} $0 <> 0
  ${OrIf} $R2 > 2
    StrCpy $R9 failed
  ${EndIf}
  System::Call "kernel32::lstrcatW(p R1, w ';')"
  StrCpy $R5 ";$INSTDIR;"
  System::Call "shlwapi::StrStrIW(p R1, w R5) p .R4"
!macroend

; Stores what is between the outer semicolons.
!macro WritePath
  System::Call "kernel32::lstrlenW(p R3) i .r0"
  ${If} $0 <= 1
    System::Call "advapi32::RegDeleteValueW(p R0, w 'Path') i .r0"
  ${Else}
    IntOp $0 $0 * 2
    IntPtrOp $1 $R1 + $0
    System::Call "*$1(&i2 0)"
    System::Call "advapi32::RegSetValueExW(p R0, w 'Path', i 0, i R2, p R3, i r0) i .r0"
  ${EndIf}
  ${IfThen} $0 <> 0 ${|} StrCpy $R9 failed ${|}
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 STR:Environment /TIMEOUT=2000
!macroend

!macro ClosePath
  System::Free $R1
  System::Call "advapi32::RegCloseKey(p R0)"
!macroend

!macro AddToPath
  !insertmacro ReadPath
  ${If} $R9 != failed
  ${AndIf} $R4 P= 0
    System::Call "kernel32::lstrlenW(p R3) i .r0"
    ${If} $0 = 1
      System::Call "kernel32::lstrcpyW(p R1, w R5)"
    ${Else}
      StrCpy $R5 "$INSTDIR;"
      System::Call "kernel32::lstrcatW(p R1, w R5)"
    ${EndIf}
    StrCpy $R9 added
    !insertmacro WritePath
  ${EndIf}
  !insertmacro ClosePath
!macroend

!macro RemoveFromPath
  !insertmacro ReadPath
  ${If} $R9 != failed
  ${AndIf} $R4 P<> 0
    ; What follows the entry moves down over it, with its final zero.
    StrLen $0 ";$INSTDIR"
    IntOp $0 $0 * 2
    IntPtrOp $1 $R4 + $0
    System::Call "kernel32::lstrlenW(p r1) i .r0"
    IntOp $0 $0 + 1
    IntOp $0 $0 * 2
    System::Call "kernel32::RtlMoveMemory(p R4, p r1, p r0)"
    !insertmacro WritePath
  ${EndIf}
  !insertmacro ClosePath
!macroend
