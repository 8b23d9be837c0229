<?xml version="1.0" encoding="UTF-8"?>
<!-- The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA International. -->
<SyncMaterialLot xmlns="http://www.mesa.org/xml/B2MML" releaseID="0701">
<ApplicationArea><Sender><LogicalID>line-1</LogicalID></Sender><CreationDateTime>2026-12-25T01:20:50.464+08:00</CreationDateTime><BODID>40d40ae9-9a13-4e1c-859e-56f425ea74b5</BODID></ApplicationArea>
<DataArea><Sync/>
<MaterialLot><ID>PAUSED</ID><Description>SIMULATED: from the virtual bench, not from real modules</Description><Description>checked in part</Description><MaterialDefinitionID>MY-12832</MaterialDefinitionID><Status>Open</Status><Disposition>In-Process</Disposition>
<MaterialLotProperty><ID>TestResultID</ID><Value><ValueString>bb8e7c10-b041-4059-b827-bde144324bab</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Lot</ID><Value><ValueString>PAUSED</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Verdict</ID><Value><ValueString>open</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Caveats</ID><Value><ValueString>simulated checked_in_part</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>NotRun</ID><Value><ValueString>cie_x (1), cie_y (1), idd_sleep (1), luminance (1), patterns (1)</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Module</ID><Value><ValueString>MY-12832</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Supplier</ID><Value><ValueString>深圳一厂</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>LotSize</ID><Value><ValueString>200</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Mode</ID><Value><ValueString>incoming</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Standard</ID><Value><ValueString>MIL-STD-105E</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Level</ID><Value><ValueString>II</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>CodeLetter</ID><Value><ValueString>G</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>SampleSize</ID><Value><ValueString>50</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.AQL</ID><Value><ValueString>0.65</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.SampleSize</ID><Value><ValueString>20</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Inspected</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.AQL</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.SampleSize</ID><Value><ValueString>50</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Ac</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Re</ID><Value><ValueString>2</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Inspected</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>UnitsTested</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Released</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Unresolved</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>FirstPassYield</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>FinalYield</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Errors</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Voids</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMinCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMaxCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMinHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMaxHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomOutOfRange</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>WarrantyEnd</ID><Value><ValueString>2027-12-25</ValueString><DataType>date</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>LotID</ID><Value><ValueString>bb8e7c10-b041-4059-b827-bde144324bab</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.Time</ID><Value><ValueString>2026-12-25T01:20:05.340+08:00</ValueString><DataType>dateTime</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.By</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<Quantity><QuantityString>200</QuantityString><DataType>integer</DataType><UnitOfMeasure>EA</UnitOfMeasure></Quantity>
</MaterialLot>
</DataArea>
</SyncMaterialLot>
