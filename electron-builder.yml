appId: org.swage.Swage
productName: Swage
copyright: Copyright (c) The Swage authors
# The deb must have this key, and Swage has no home page.
extraMetadata:
  homepage: ''
artifactName: ${productName}-${version}-${arch}.${ext}
publish: null
directories:
  output: release
  buildResources: resources/icons

# The bundles hold every package but SQLite. Electron brings its own Node, so the pinned one stays out.
files:
  - dist/**
  - '!dist/.*'
  - resources/case.schema.json
  - resources/examples/**
  - resources/icons/icon.png
  - LICENSE
  - '!node_modules/**'
  - node_modules/better-sqlite3/{package.json,LICENSE,lib/**,prebuilds/**}

# The solver is a plain Node process with worker threads, and SQLite is a native library: they need real files.
# package.json marks the bundles as modules and maps '#kernels'.
asarUnpack:
  - package.json
  - dist/{solver,worker,export}*.js
  - dist/*.wasm
  - resources/examples/**
  - node_modules/better-sqlite3/**

# better-sqlite3 ships Node-API binaries, which Electron loads as they are.
npmRebuild: false

electronFuses:
  # The solver's process is this executable, run as Node.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  # Setting a fuse breaks the executable's signature, and Apple's processors run nothing without one.
  resetAdHocDarwinSignature: true

# The default launcher of an AppImage always turns the sandbox off, and needs libfuse2.
toolsets:
  appimage: 1.0.3

fileAssociations:
  - ext: swage
    name: Swage project
    description: Swage project
    mimeType: application/x-swage
    role: Editor

linux:
  target: [AppImage, deb]
  category: Science;Engineering
  synopsis: Shape design with reduced models
  maintainer: The Swage authors
  syncDesktopName: true

win:
  target: nsis

nsis:
  oneClick: false
  # Windows registers the file association only for an installation for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true

mac:
  target: dmg
  category: public.app-category.graphics-design
