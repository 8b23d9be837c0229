<?xml version="1.0" encoding="UTF-8"?>
<!-- The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA International. -->
<SyncMaterialLot xmlns="http://www.mesa.org/xml/B2MML" releaseID="0701">
<ApplicationArea><Sender><LogicalID>line-2</LogicalID></Sender><CreationDateTime>2026-12-25T01:20:52.453+08:00</CreationDateTime><BODID>03a90c48-ab31-4fa9-be47-476af90eca4c</BODID></ApplicationArea>
<DataArea><Sync/>
<MaterialLot><ID>REAL</ID><Description>visual checks only</Description><MaterialDefinitionID>UT-0206-P05</MaterialDefinitionID><Status>Accepted</Status><Disposition>UnRestricted</Disposition>
<MaterialLotProperty><ID>TestResultID</ID><Value><ValueString>ab9aed94-ad6e-4638-bd34-246bac8e9f1d</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Lot</ID><Value><ValueString>REAL</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Verdict</ID><Value><ValueString>accepted</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Simulated</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>VisualOnly</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Caveats</ID><Value><ValueString>visual_only</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>NotRun</ID><Value><ValueString>cie_x (1), cie_y (1), contact (1), currents (1), ibat (1), ibat_sleep (1), idd (1), idd_sleep (1), luminance (1), power_down (1), power_up (1), ram (1), sleep_currents (1), uniformity (1), vbat (1), vcc (1), vdd (1), voltages (1)</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Module</ID><Value><ValueString>UT-0206-P05</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Supplier</ID><Value><ValueString>North</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>LotSize</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Mode</ID><Value><ValueString>incoming</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Standard</ID><Value><ValueString>MIL-STD-105E</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Level</ID><Value><ValueString>II</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>CodeLetter</ID><Value><ValueString>A</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>SampleSize</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.AQL</ID><Value><ValueString>0.65</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.SampleSize</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Inspected</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Major.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.AQL</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.SampleSize</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Inspected</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Minor.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>UnitsTested</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Released</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Unresolved</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>FirstPassYield</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>FinalYield</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Errors</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Voids</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>RoomOutOfRange</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>WarrantyEnd</ID><Value><ValueString>2027-12-25</ValueString><DataType>date</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>LotID</ID><Value><ValueString>ab9aed94-ad6e-4638-bd34-246bac8e9f1d</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.Time</ID><Value><ValueString>2026-12-25T01:20:31.579+08:00</ValueString><DataType>dateTime</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.By</ID><Value><ValueString>nobody</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.Station</ID><Value><ValueString>line-2</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Closed.Time</ID><Value><ValueString>2026-12-25T01:20:32.547+08:00</ValueString><DataType>dateTime</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Closed.By</ID><Value><ValueString>nobody</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Closed.Station</ID><Value><ValueString>line-2</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<Quantity><QuantityString>1</QuantityString><DataType>integer</DataType><UnitOfMeasure>EA</UnitOfMeasure></Quantity>
</MaterialLot>
</DataArea>
</SyncMaterialLot>
