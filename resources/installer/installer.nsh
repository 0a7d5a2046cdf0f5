; Registers the link schemes of electron-builder.yml, which its NSIS target leaves out.

; After --, nothing in a link can pass for a flag.
!define LINK_COMMAND '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" -- "%1"'

; A scheme that another program handles stays with that program.
!macro claimScheme SCHEME
  ReadRegStr $0 HKCR "${SCHEME}\shell\open\command" ""
  ${If} $0 == ""
    WriteRegStr SHELL_CONTEXT "Software\Classes\${SCHEME}" "" "URL:Podcast link"
    WriteRegStr SHELL_CONTEXT "Software\Classes\${SCHEME}" "URL Protocol" ""
    WriteRegStr SHELL_CONTEXT "Software\Classes\${SCHEME}\shell\open\command" "" '${LINK_COMMAND}'
  ${EndIf}
!macroend

!macro releaseScheme SCHEME
  ReadRegStr $0 SHELL_CONTEXT "Software\Classes\${SCHEME}\shell\open\command" ""
  ${If} $0 == '${LINK_COMMAND}'
    DeleteRegKey SHELL_CONTEXT "Software\Classes\${SCHEME}"
  ${EndIf}
!macroend

!macro forEachScheme ACTION
  Push $0
  !insertmacro ${ACTION} podcast
  !insertmacro ${ACTION} pcast
  !insertmacro ${ACTION} itpc
  !insertmacro ${ACTION} feed
  Pop $0
!macroend

!macro customInstall
  !insertmacro forEachScheme claimScheme
!macroend

!macro customUnInstall
  !insertmacro forEachScheme releaseScheme
!macroend
