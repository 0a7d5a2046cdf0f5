appId: app.podferry.Podferry
productName: Podferry
directories:
  output: release
icon: resources/icons/icon.png

# Everything but the two native modules and ffmpeg is bundled into dist/.
files:
  - dist/{main,preload,worker}.cjs
  - dist/renderer/**
  - resources/icons/**
  - '!node_modules/{node,node-*-x64,node-*-arm64,node-bin-*}/**'
  - '!node_modules/better-sqlite3/{deps,src}/**'
asarUnpack:
  - '**/*.node'
  - node_modules/@ffmpeg-installer/*/ffmpeg{,.exe}
# The native modules use Node-API, so one binary serves Node and Electron.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  resetAdHocDarwinSignature: true

publish: null

linux:
  category: AudioVideo
  executableName: podferry
mac:
  category: public.app-category.music
