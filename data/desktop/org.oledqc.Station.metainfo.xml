<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.oledqc.Station</id>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <name>OLED Test Station</name>
  <name xml:lang="zh_CN">OLED 测试工位</name>
  <summary>Test OLED modules and decide their lots</summary>
  <summary xml:lang="zh_CN">测试 OLED 模组并判定批次</summary>
  <developer_name>The oledqc authors</developer_name>
  <description>
    <p>
      A test and incoming-inspection station for small OLED modules. It powers a module through an
      FTDI bridge, holds its currents against the datasheet, and finds bad lines and pixels with a
      camera. It decides each lot by a sampling plan, keeps every record and reports to an MES.
    </p>
    <p xml:lang="zh_CN">
      小尺寸 OLED 模组的测试与来料检验工位。它通过 FTDI 桥接芯片为模组上电，按规格书核对电流，并用相机查找坏线和坏点。它按抽样方案判定每个批次，保存全部记录并上报 MES。
    </p>
    <p>With no hardware, it opens on a virtual bench. It has not yet been tried on a real one.</p>
    <p xml:lang="zh_CN">没有硬件时，它在虚拟测试台上运行。它尚未在真实测试台上试用过。</p>
  </description>
  <launchable type="desktop-id">org.oledqc.Station.desktop</launchable>
  <provides>
    <binary>oledqc</binary>
    <binary>oledqc-ui</binary>
  </provides>
  <translation type="gettext">oledqc</translation>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.2.0" date="2026-12-24"/>
    <release version="0.1.0" date="2026-12-21"/>
  </releases>
</component>
