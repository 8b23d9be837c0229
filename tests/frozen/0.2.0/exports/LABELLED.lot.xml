<?xml version="1.0" encoding="UTF-8"?>
<!-- The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA International. -->
<SyncMaterialLot xmlns="http://www.mesa.org/xml/B2MML" releaseID="0701">
<ApplicationArea><Sender><LogicalID>line-1</LogicalID></Sender><CreationDateTime>2026-12-25T01:20:52.788+08:00</CreationDateTime><BODID>e1a1f4f8-e74a-478f-a4af-96afec076c1f</BODID></ApplicationArea>
<DataArea><Sync/>
<MaterialLot><ID>LABELLED</ID><Description>SIMULATED: from the virtual bench, not from real modules</Description><Description>deviation from the recipe</Description><MaterialDefinitionID>HG-7240HW04216P01</MaterialDefinitionID><Status>Open</Status><Disposition>In-Process</Disposition>
<MaterialLotProperty><ID>TestResultID</ID><Value><ValueString>d8405766-127e-449d-be65-003fe3f3a63f</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Lot</ID><Value><ValueString>LABELLED</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Verdict</ID><Value><ValueString>open</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Caveats</ID><Value><ValueString>simulated deviation</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Supplier</ID><Value><ValueString>北方光电</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>LotSize</ID><Value><ValueString>20</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Mode</ID><Value><ValueString>incoming</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Order</ID><Value><ValueString>4500</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>SupplierLot</ID><Value><ValueString>LABELLED</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>DateCode</ID><Value><ValueString>2611</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Standard</ID><Value><ValueString>MIL-STD-105E</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Level</ID><Value><ValueString>II</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>CodeLetter</ID><Value><ValueString>C</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>SampleSize</ID><Value><ValueString>20</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.AQL</ID><Value><ValueString>0.65</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.SampleSize</ID><Value><ValueString>20</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Inspected</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.AQL</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.SampleSize</ID><Value><ValueString>13</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Inspected</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>UnitsTested</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Released</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Unresolved</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Errors</ID><Value><ValueString>2</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Voids</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMinCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMaxCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMinHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMaxHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomOutOfRange</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>WarrantyEnd</ID><Value><ValueString>2027-12-25</ValueString><DataType>date</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>LotID</ID><Value><ValueString>d8405766-127e-449d-be65-003fe3f3a63f</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.Time</ID><Value><ValueString>2026-12-25T01:19:59.058+08:00</ValueString><DataType>dateTime</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.By</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<Quantity><QuantityString>20</QuantityString><DataType>integer</DataType><UnitOfMeasure>EA</UnitOfMeasure></Quantity>
</MaterialLot>
</DataArea>
</SyncMaterialLot>
