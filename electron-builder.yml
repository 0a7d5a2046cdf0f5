appId: app.podferry.Podferry
productName: Podferry
copyright: Copyright © The Podferry contributors
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: resources/installer
icon: resources/icons/icon.png
extraMetadata:
  desktopName: podferry.desktop
publish: null
beforePack: scripts/before-pack.js

# Everything but the two native modules and ffmpeg is bundled into dist/. What is kept of
# node_modules is credited through UNBUNDLED in scripts/notices.ts.
files:
  - dist/**
  - '!dist/{cli.cjs,THIRD-PARTY-NOTICES.txt}'
  - resources/icons/*.{png,ico}
  - '!node_modules/!(@ffmpeg-installer|better-sqlite3|drivelist|bindings|file-uri-to-path){,/**}'
  - '!node_modules/**/*.{md,map,ts,gyp,nix,*~}'
  # That build of ffmpeg is configured as "nonfree", and may not be passed on.
  - '!node_modules/@ffmpeg-installer/darwin-arm64{,/**}'
  - '!node_modules/@ffmpeg-installer/ffmpeg/{.env,tsconfig.json}'
  - '!node_modules/better-sqlite3/{build,deps,src}{,/**}'
  - '!node_modules/better-sqlite3/prebuilds/!(${platform}-${arch}.node)'
  - '!node_modules/drivelist/!(package.json|LICENSE|js|build){,/**}'
  - '!node_modules/drivelist/build/!(Release){,/**}'
  - '!node_modules/drivelist/build/Release/!(drivelist.node){,/**}'
extraResources:
  - LICENSE
  - from: dist/THIRD-PARTY-NOTICES.txt
    to: THIRD-PARTY-NOTICES.txt
asar:
  smartUnpack: false
asarUnpack:
  - '**/*.node'
  - node_modules/@ffmpeg-installer/*/ffmpeg{,.exe}
# The native modules use Node-API, so one binary serves Node and Electron.
npmRebuild: false
allowMissingDependencies: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: opml
    name: Podferry.OPML
    description: OPML subscription list
    mimeType: text/x-opml+xml
    role: Viewer
    rank: Alternate
# NSIS ignores these, so resources/installer/installer.nsh repeats them.
protocols:
  - name: Podcast link
    schemes: [podcast, pcast, itpc, feed]
    role: Viewer

linux:
  target: [AppImage, deb]
  # Plain `podferry` is the command line.
  executableName: podferry-desktop
  syncDesktopName: true
  category: AudioVideo;Audio
  synopsis: Podcasts for plain MP3 players
  maintainer: The Podferry contributors
appImage:
  # The default is --no-sandbox.
  executableArgs: []
deb:
  packageCategory: sound
  # The default list, with the sound and graphics libraries that Electron links to.
  depends:
    - libasound2
    - libatspi2.0-0
    - libc6 (>= 2.34)
    - libgbm1
    - libgtk-3-0
    - libnotify4
    - libnss3
    - libsecret-1-0
    - libuuid1
    - libxss1
    - libxtst6
    - xdg-utils

mac:
  target: dmg
  category: public.app-category.music
  minimumSystemVersion: '13.0'
  extendInfo:
    NSRemovableVolumesUsageDescription: Podferry copies episodes to your player.

win:
  target: nsis
nsis:
  # electron-builder documents file associations for this mode only.
  perMachine: true
  include: resources/installer/installer.nsh
