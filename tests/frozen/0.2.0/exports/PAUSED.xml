<?xml version="1.0" encoding="UTF-8"?>
<!-- The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA International. -->
<ProcessTestResult xmlns="http://www.mesa.org/xml/B2MML" releaseID="0701">
<ApplicationArea><Sender><LogicalID>line-1</LogicalID></Sender><CreationDateTime>2026-12-25T01:20:50.400+08:00</CreationDateTime><BODID>d636e035-9530-4614-893b-587981f39109</BODID></ApplicationArea>
<DataArea><Process/>
<TestResult><ID>bb8e7c10-b041-4059-b827-bde144324bab</ID><Description>SIMULATED: from the virtual bench, not from real modules</Description><Description>checked in part</Description><TestableObjectID>PAUSED</TestableObjectID><EvaluatedCriterionResult>Open</EvaluatedCriterionResult>
<TestResultChild><ID>65a3384c-3ee6-4859-b645-adce656f5006</ID><Description>SIMULATED: from the virtual bench, not from real modules; checked in part; not run: patterns, idd_sleep, luminance, cie_x, cie_y</Description><EvaluationDate>2026-12-25T01:20:05.704+08:00</EvaluationDate><TestableObjectID>=样品 &lt;1&gt;</TestableObjectID><OperationsTestRequirementID>quick</OperationsTestRequirementID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult>
<TestResultChild><ID>contact</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_up</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>settle</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>voltages</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>vdd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vdd</ID><Value><ValueString>2.79991</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>1.65</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>3.3</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vbat</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vbat</ID><Value><ValueString>3.79812</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>3.5</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>4.2</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vcc</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vcc</ID><Value><ValueString>7.24707</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>7</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>7.5</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>currents</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>idd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>idd</ID><Value><ValueString>0.000180799</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0003</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>ibat</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>ibat</ID><Value><ValueString>0.0259185</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.032</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>power_down</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>patterns</ID><Description>the sequence has no such step</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>idd_sleep</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.000005</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>luminance</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>150</ValueString><DataType>double</DataType><UnitOfMeasure>cd/m2</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_x</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.28</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.36</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_y</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.31</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.39</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>PAUSED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>MY-12832</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated checked_in_part</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Counted</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Operator</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomTemperature</ID><Value><ValueString>23</ValueString><DataType>double</DataType><UnitOfMeasure>degC</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType><UnitOfMeasure>%</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>PAUSED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Verdict</ID><Value><ValueString>open</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated checked_in_part</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>NotRun</ID><Value><ValueString>cie_x (1), cie_y (1), idd_sleep (1), luminance (1), patterns (1)</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>MY-12832</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Supplier</ID><Value><ValueString>深圳一厂</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>LotSize</ID><Value><ValueString>200</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Mode</ID><Value><ValueString>incoming</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Standard</ID><Value><ValueString>MIL-STD-105E</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Level</ID><Value><ValueString>II</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>CodeLetter</ID><Value><ValueString>G</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>SampleSize</ID><Value><ValueString>50</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.AQL</ID><Value><ValueString>0.65</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.SampleSize</ID><Value><ValueString>20</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Inspected</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.AQL</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.SampleSize</ID><Value><ValueString>50</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Ac</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Re</ID><Value><ValueString>2</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Inspected</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>UnitsTested</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Released</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Unresolved</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>FirstPassYield</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>FinalYield</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Errors</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Voids</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMinCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMaxCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMinHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMaxHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomOutOfRange</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>WarrantyEnd</ID><Value><ValueString>2027-12-25</ValueString><DataType>date</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>LotID</ID><Value><ValueString>bb8e7c10-b041-4059-b827-bde144324bab</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.Time</ID><Value><ValueString>2026-12-25T01:20:05.340+08:00</ValueString><DataType>dateTime</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.By</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResult>
</DataArea>
</ProcessTestResult>
