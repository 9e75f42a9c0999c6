<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Plotplan</name>
  <description>Finds the cheapest multi-floor layout of a process plant.</description>
  <version>0.1.0</version>
  <maintainer email="">The Plotplan project</maintainer>
  <icon>freecad/plotplan/icons/workbench.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <content>
    <workbench>
      <classname>PlotplanWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
