<?xml version="1.0" encoding="UTF-8"?>
<!-- The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA International. -->
<SyncMaterialLot xmlns="http://www.mesa.org/xml/B2MML" releaseID="0701">
<ApplicationArea><Sender><LogicalID>line-1</LogicalID></Sender><CreationDateTime>2026-12-25T01:20:51.245+08:00</CreationDateTime><BODID>d723ae38-0be5-411e-b628-69e98bfdb333</BODID></ApplicationArea>
<DataArea><Sync/>
<MaterialLot><ID>REJECTED</ID><Description>SIMULATED: from the virtual bench, not from real modules</Description><Description>checked in part</Description><Description>deviation from the recipe</Description><MaterialDefinitionID>HG-7240HW04216P01</MaterialDefinitionID><Status>Sort</Status><Disposition>Restricted</Disposition>
<MaterialLotProperty><ID>TestResultID</ID><Value><ValueString>6029c9ad-81ae-45f8-9d62-35926f6595f2</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Lot</ID><Value><ValueString>REJECTED</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Verdict</ID><Value><ValueString>rejected</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Decision</ID><Value><ValueString>sort</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>DecisionReason</ID><Value><ValueString>needed this week</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Caveats</ID><Value><ValueString>simulated checked_in_part deviation</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>NotRun</ID><Value><ValueString>cie_x (2), cie_y (2), currents (1), luminance (2), patterns (1), power_down (1), ram (4), settle (1), uniformity (1), voltages (1)</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Supplier</ID><Value><ValueString>East</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>LotSize</ID><Value><ValueString>5</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Mode</ID><Value><ValueString>incoming</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Standard</ID><Value><ValueString>MIL-STD-105E</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Level</ID><Value><ValueString>II</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>CodeLetter</ID><Value><ValueString>A</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>SampleSize</ID><Value><ValueString>5</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.AQL</ID><Value><ValueString>0.65</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.SampleSize</ID><Value><ValueString>5</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Inspected</ID><Value><ValueString>3</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Found</ID><Value><ValueString>2</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.AQL</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.SampleSize</ID><Value><ValueString>5</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Inspected</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Found</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>UnitsTested</ID><Value><ValueString>3</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Released</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Unresolved</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>FirstPassYield</ID><Value><ValueString>0.3333333333333333</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>FinalYield</ID><Value><ValueString>0.6666666666666666</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Errors</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Voids</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMinCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMaxCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMinHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomMaxHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomOutOfRange</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>WarrantyEnd</ID><Value><ValueString>2027-12-25</ValueString><DataType>date</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>LotID</ID><Value><ValueString>6029c9ad-81ae-45f8-9d62-35926f6595f2</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.Time</ID><Value><ValueString>2026-12-25T01:20:09.918+08:00</ValueString><DataType>dateTime</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.By</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Closed.Time</ID><Value><ValueString>2026-12-25T01:20:11.975+08:00</ValueString><DataType>dateTime</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Closed.By</ID><Value><ValueString>supervisor-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Closed.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Decided.Time</ID><Value><ValueString>2026-12-25T01:20:12.304+08:00</ValueString><DataType>dateTime</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Decided.By</ID><Value><ValueString>supervisor-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Decided.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<Quantity><QuantityString>5</QuantityString><DataType>integer</DataType><UnitOfMeasure>EA</UnitOfMeasure></Quantity>
</MaterialLot>
</DataArea>
</SyncMaterialLot>
