<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-riposte-game">
    <comment>Riposte game</comment>
    <sub-class-of type="application/toml"/>
    <sub-class-of type="text/plain"/>
    <icon name="riposte"/>
    <glob pattern="*.riposte.toml" weight="60"/>
    <!-- A glob for *.toml would claim every TOML file. -->
  </mime-type>
</mime-info>
