; Lists callout under Open with. No extension's default is touched, so a double click does as before.

!define CLASSES "Software\Classes"
!define FILE_TYPE "${CLASSES}\callout.file"
!define APPLICATION "${CLASSES}\Applications\callout-viewer.exe"

!macro ForEachExtension DO
  !insertmacro ${DO} .stp
  !insertmacro ${DO} .step
  !insertmacro ${DO} .stpz
  !insertmacro ${DO} .stepz
  !insertmacro ${DO} .p21
  !insertmacro ${DO} .p2z
  !insertmacro ${DO} .sfc
  !insertmacro ${DO} .sfz
!macroend

!macro Offer EXTENSION
  WriteRegStr HKCU "${CLASSES}\${EXTENSION}\OpenWithProgids" callout.file ""
  WriteRegStr HKCU "${APPLICATION}\SupportedTypes" ${EXTENSION} ""
!macroend

!macro Withdraw EXTENSION
  DeleteRegValue HKCU "${CLASSES}\${EXTENSION}\OpenWithProgids" callout.file
  DeleteRegKey /ifempty HKCU "${CLASSES}\${EXTENSION}\OpenWithProgids"
  DeleteRegKey /ifempty HKCU "${CLASSES}\${EXTENSION}"
!macroend

!macro TellExplorer
  ; SHCNE_ASSOCCHANGED
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

!macro OfferOpenWith
  WriteRegStr HKCU "${FILE_TYPE}" "" "STEP or SXF file"
  WriteRegStr HKCU "${FILE_TYPE}\DefaultIcon" "" "$INSTDIR\callout-viewer.exe,0"
  WriteRegStr HKCU "${FILE_TYPE}\shell\open\command" "" '"$INSTDIR\callout-viewer.exe" "%1"'
  WriteRegStr HKCU "${APPLICATION}" FriendlyAppName callout
  WriteRegStr HKCU "${APPLICATION}\shell\open\command" "" '"$INSTDIR\callout-viewer.exe" "%1"'
  !insertmacro ForEachExtension Offer
  !insertmacro TellExplorer
!macroend

!macro WithdrawOpenWith
  !insertmacro ForEachExtension Withdraw
  DeleteRegKey HKCU "${FILE_TYPE}"
  DeleteRegKey HKCU "${APPLICATION}"
  !insertmacro TellExplorer
!macroend
