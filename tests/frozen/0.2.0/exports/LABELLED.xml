<?xml version="1.0" encoding="UTF-8"?>
<!-- The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA International. -->
<ProcessTestResult xmlns="http://www.mesa.org/xml/B2MML" releaseID="0701">
<ApplicationArea><Sender><LogicalID>line-1</LogicalID></Sender><CreationDateTime>2026-12-25T01:20:52.680+08:00</CreationDateTime><BODID>9dc0bce8-1822-4eba-99a3-23d7b7cd0cd9</BODID></ApplicationArea>
<DataArea><Process/>
<TestResult><ID>d8405766-127e-449d-be65-003fe3f3a63f</ID><Description>SIMULATED: from the virtual bench, not from real modules</Description><Description>deviation from the recipe</Description><TestableObjectID>LABELLED</TestableObjectID><EvaluatedCriterionResult>Open</EvaluatedCriterionResult>
<TestResultChild><ID>c7be65d4-5f3b-41c4-ada6-81d83b4e5b88</ID><Description>SIMULATED: from the virtual bench, not from real modules; not run: power_up, ram, voltages, currents, patterns, sleep_currents, power_down</Description><Description>no current flows: the socket is empty or the module is dead</Description><EvaluationDate>2026-12-25T01:20:00.814+08:00</EvaluationDate><TestableObjectID>U1</TestableObjectID><OperationsTestRequirementID>default</OperationsTestRequirementID><EvaluatedCriterionResult>Error</EvaluatedCriterionResult>
<TestResultChild><ID>contact</ID><Description>no current in reset: power-up decides</Description><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_up</ID><Description>no current flows: the socket is empty or the module is dead</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>ram</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>voltages</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>currents</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>patterns</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>sleep_currents</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_down</ID><Description>the test ended early, and power went down then</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>LABELLED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Counted</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Operator</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomTemperature</ID><Value><ValueString>23</ValueString><DataType>double</DataType><UnitOfMeasure>degC</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType><UnitOfMeasure>%</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>04aa067d-9195-4556-8e81-e736aa7dab23</ID><Description>SIMULATED: from the virtual bench, not from real modules; not run: power_up, ram, voltages, currents, patterns, sleep_currents, power_down; VOID (was error): the socket was empty</Description><Description>no current flows: the socket is empty or the module is dead</Description><EvaluationDate>2026-12-25T01:20:01.008+08:00</EvaluationDate><TestableObjectID>U2</TestableObjectID><OperationsTestRequirementID>default</OperationsTestRequirementID><EvaluatedCriterionResult>Voided</EvaluatedCriterionResult>
<TestResultChild><ID>contact</ID><Description>no current in reset: power-up decides</Description><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_up</ID><Description>no current flows: the socket is empty or the module is dead</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>ram</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>voltages</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>currents</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>patterns</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>sleep_currents</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_down</ID><Description>the test ended early, and power went down then</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>LABELLED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Counted</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Operator</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomTemperature</ID><Value><ValueString>23</ValueString><DataType>double</DataType><UnitOfMeasure>degC</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType><UnitOfMeasure>%</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Voided.By</ID><Value><ValueString>supervisor-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Voided.Time</ID><Value><ValueString>2026-12-25T01:20:01.234+08:00</ValueString><DataType>dateTime</DataType></Value></PropertyMeasurement>
</TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>LABELLED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Verdict</ID><Value><ValueString>open</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated deviation</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Supplier</ID><Value><ValueString>北方光电</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>LotSize</ID><Value><ValueString>20</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Mode</ID><Value><ValueString>incoming</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Order</ID><Value><ValueString>4500</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>SupplierLot</ID><Value><ValueString>LABELLED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>DateCode</ID><Value><ValueString>2611</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Standard</ID><Value><ValueString>MIL-STD-105E</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Level</ID><Value><ValueString>II</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>CodeLetter</ID><Value><ValueString>C</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>SampleSize</ID><Value><ValueString>20</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.AQL</ID><Value><ValueString>0.65</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.SampleSize</ID><Value><ValueString>20</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Inspected</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.AQL</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.SampleSize</ID><Value><ValueString>13</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Inspected</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>UnitsTested</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Released</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Unresolved</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Errors</ID><Value><ValueString>2</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Voids</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMinCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMaxCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMinHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMaxHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomOutOfRange</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>WarrantyEnd</ID><Value><ValueString>2027-12-25</ValueString><DataType>date</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>LotID</ID><Value><ValueString>d8405766-127e-449d-be65-003fe3f3a63f</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.Time</ID><Value><ValueString>2026-12-25T01:19:59.058+08:00</ValueString><DataType>dateTime</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.By</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResult>
</DataArea>
</ProcessTestResult>
