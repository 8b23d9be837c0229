<?xml version="1.0" encoding="UTF-8"?>
<!-- The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA International. -->
<SyncMaterialLot xmlns="http://www.mesa.org/xml/B2MML" releaseID="0701">
<ApplicationArea><Sender><LogicalID>line-1</LogicalID></Sender><CreationDateTime>2026-12-25T01:20:52.059+08:00</CreationDateTime><BODID>dffe5499-12a4-4093-9b4a-ab439f3ac675</BODID></ApplicationArea>
<DataArea><Sync/>
<MaterialLot><ID>PRODUCTION</ID><Description>SIMULATED: from the virtual bench, not from real modules</Description><Description>deviation from the recipe</Description><MaterialDefinitionID>HG-7240HW04216P01</MaterialDefinitionID><Status>Accepted</Status><Disposition>UnRestricted</Disposition>
<MaterialLotProperty><ID>TestResultID</ID><Value><ValueString>6bda1c7a-8aa2-42d4-bc52-886d4064d7dc</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Lot</ID><Value><ValueString>PRODUCTION</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Verdict</ID><Value><ValueString>accepted</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Caveats</ID><Value><ValueString>simulated deviation</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>NotRun</ID><Value><ValueString>ram (2)</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Supplier</ID><Value><ValueString>Own line</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>LotSize</ID><Value><ValueString>5</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Mode</ID><Value><ValueString>production</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>UnitsTested</ID><Value><ValueString>3</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Released</ID><Value><ValueString>2</ValueString><DataType>integer</DataType></Value></MaterialLotProperty>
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
<MaterialLotProperty><ID>LotID</ID><Value><ValueString>6bda1c7a-8aa2-42d4-bc52-886d4064d7dc</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.Time</ID><Value><ValueString>2026-12-25T01:20:17.114+08:00</ValueString><DataType>dateTime</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.By</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Opened.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Closed.Time</ID><Value><ValueString>2026-12-25T01:20:19.104+08:00</ValueString><DataType>dateTime</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Closed.By</ID><Value><ValueString>supervisor-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<MaterialLotProperty><ID>Closed.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></MaterialLotProperty>
<Quantity><QuantityString>2</QuantityString><DataType>integer</DataType><UnitOfMeasure>EA</UnitOfMeasure></Quantity>
</MaterialLot>
</DataArea>
</SyncMaterialLot>
