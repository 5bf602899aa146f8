<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <!-- By name alone, since IFC files begin as STEP files do. -->
  <mime-type type="model/step">
    <comment>STEP file</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.stp"/>
    <glob pattern="*.step"/>
    <glob pattern="*.p21"/>
  </mime-type>
  <mime-type type="model/step+zip">
    <comment>Compressed STEP file</comment>
    <glob pattern="*.stpz"/>
    <glob pattern="*.stepz"/>
    <glob pattern="*.p2z"/>
  </mime-type>
  <!-- By content too, since game cartridges have this extension as well. -->
  <mime-type type="application/x-sxf">
    <comment>SXF drawing</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.sfc"/>
    <magic>
      <match type="string" offset="0:200" value="SCADEC level2 feature_mode"/>
    </magic>
  </mime-type>
</mime-info>
