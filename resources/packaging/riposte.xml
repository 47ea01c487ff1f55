<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-riposte-game">
    <comment>Riposte game</comment>
    <sub-class-of type="application/toml"/>
    <sub-class-of type="text/plain"/>
    <icon name="riposte"/>
    <glob pattern="*.riposte.toml" weight="60"/>
    <!-- Other TOML files keep their own type: between equal globs, the contents decide. -->
    <glob pattern="*.toml"/>
    <magic priority="60">
      <match type="string" offset="0:4096" value="[[player]]"/>
    </magic>
  </mime-type>
  <!-- Older databases lack this type, and would then give every TOML file to Riposte. -->
  <mime-type type="application/toml">
    <comment>TOML document</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.toml"/>
  </mime-type>
</mime-info>
