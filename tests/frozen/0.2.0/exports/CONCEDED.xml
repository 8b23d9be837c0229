<?xml version="1.0" encoding="UTF-8"?>
<!-- The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA International. -->
<ProcessTestResult xmlns="http://www.mesa.org/xml/B2MML" releaseID="0701">
<ApplicationArea><Sender><LogicalID>line-1</LogicalID></Sender><CreationDateTime>2026-12-25T01:20:51.596+08:00</CreationDateTime><BODID>9860423f-fc41-4ced-a24c-80856190a095</BODID></ApplicationArea>
<DataArea><Process/>
<TestResult><ID>bd49b826-0082-4cd1-a90f-b8172a972135</ID><Description>SIMULATED: from the virtual bench, not from real modules</Description><Description>deviation from the recipe</Description><EvaluationDate>2026-12-25T01:20:15.743+08:00</EvaluationDate><TestableObjectID>CONCEDED</TestableObjectID><EvaluatedCriterionResult>Rejected</EvaluatedCriterionResult>
<TestResultChild><ID>31d13b11-5c21-464a-9fb1-043512909bee</ID><Description>SIMULATED: from the virtual bench, not from real modules; deviation from the recipe</Description><EvaluationDate>2026-12-25T01:20:15.486+08:00</EvaluationDate><TestableObjectID>CONCEDED-1</TestableObjectID><OperationsTestRequirementID>quick</OperationsTestRequirementID><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult>
<TestResultChild><ID>contact</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_up</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>settle</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>voltages</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>vdd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vdd</ID><Value><ValueString>2.99995</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>1.65</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>3.3</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vbat</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vbat</ID><Value><ValueString>3.73448</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>3.5</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>4.2</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vcc</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult><PropertyMeasurement><ID>vcc</ID><Value><ValueString>7.52383</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>currents</ID><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult><TestResultChild><ID>idd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>idd</ID><Value><ValueString>0.000180386</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0003</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>ibat</ID><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult><PropertyMeasurement><ID>ibat</ID><Value><ValueString>0.0397693</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0121</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>power_down</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>Defect</ID><Description>ibat is 39.77 mA, over the maximum of 12.1 mA</Description><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult><PropertyMeasurement><ID>Class</ID><Value><ValueString>out_of_limit</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Severity</ID><Value><ValueString>major</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>CONCEDED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated deviation</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Counted</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Operator</ID><Value><ValueString>supervisor-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomTemperature</ID><Value><ValueString>23</ValueString><DataType>double</DataType><UnitOfMeasure>degC</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType><UnitOfMeasure>%</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>CONCEDED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Verdict</ID><Value><ValueString>rejected</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Decision</ID><Value><ValueString>concession</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>DecisionReason</ID><Value><ValueString>agreed with the supplier</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated deviation</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Supplier</ID><Value><ValueString>West</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>LotSize</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Mode</ID><Value><ValueString>incoming</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Standard</ID><Value><ValueString>MIL-STD-105E</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Level</ID><Value><ValueString>II</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>CodeLetter</ID><Value><ValueString>A</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>SampleSize</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.AQL</ID><Value><ValueString>0.65</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.SampleSize</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Inspected</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Found</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.AQL</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.SampleSize</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Inspected</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>UnitsTested</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Released</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Unresolved</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>FirstPassYield</ID><Value><ValueString>0</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>FinalYield</ID><Value><ValueString>0</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Errors</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Voids</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMinCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMaxCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMinHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMaxHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomOutOfRange</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>WarrantyEnd</ID><Value><ValueString>2027-12-25</ValueString><DataType>date</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>LotID</ID><Value><ValueString>bd49b826-0082-4cd1-a90f-b8172a972135</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.Time</ID><Value><ValueString>2026-12-25T01:20:15.238+08:00</ValueString><DataType>dateTime</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.By</ID><Value><ValueString>supervisor-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Closed.Time</ID><Value><ValueString>2026-12-25T01:20:15.743+08:00</ValueString><DataType>dateTime</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Closed.By</ID><Value><ValueString>supervisor-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Closed.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Decided.Time</ID><Value><ValueString>2026-12-25T01:20:16.019+08:00</ValueString><DataType>dateTime</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Decided.By</ID><Value><ValueString>supervisor-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Decided.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResult>
</DataArea>
</ProcessTestResult>
