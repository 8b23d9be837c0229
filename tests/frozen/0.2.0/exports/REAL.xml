<?xml version="1.0" encoding="UTF-8"?>
<!-- The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA International. -->
<ProcessTestResult xmlns="http://www.mesa.org/xml/B2MML" releaseID="0701">
<ApplicationArea><Sender><LogicalID>line-2</LogicalID></Sender><CreationDateTime>2026-12-25T01:20:52.403+08:00</CreationDateTime><BODID>40665dd8-3455-4c52-99f4-8782368fedfd</BODID></ApplicationArea>
<DataArea><Process/>
<TestResult><ID>ab9aed94-ad6e-4638-bd34-246bac8e9f1d</ID><Description>visual checks only</Description><EvaluationDate>2026-12-25T01:20:32.547+08:00</EvaluationDate><TestableObjectID>REAL</TestableObjectID><EvaluatedCriterionResult>Accepted</EvaluatedCriterionResult>
<TestResultChild><ID>54760ead-3ef2-4914-b184-2eeb78cfe447</ID><Description>visual checks only; not run: contact, power_up, ram, voltages, currents, sleep_currents, power_down, vdd, vcc, vbat, idd, ibat, uniformity, luminance, cie_x, cie_y, ibat_sleep, idd_sleep</Description><EvaluationDate>2026-12-25T01:20:31.700+08:00</EvaluationDate><TestableObjectID>V1</TestableObjectID><OperationsTestRequirementID>default</OperationsTestRequirementID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult>
<TestResultChild><ID>contact</ID><Description>the bench has no meters</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_up</ID><Description>commands only: the bench cannot keep the rails' order</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>ram</ID><Description>the SSD1306's RAM cannot be read over spi4</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>voltages</ID><Description>the bench has no meters</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><TestResultChild><ID>vdd</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>1.65</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>3.3</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vcc</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>7</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>7.5</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vbat</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>3.5</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>4.2</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>currents</ID><Description>the bench has no meters</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><TestResultChild><ID>idd</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0003</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>ibat</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.032</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>patterns</ID><Description>judged by the operator</Description><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>uniformity</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.75</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>luminance</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>150</ValueString><DataType>double</DataType><UnitOfMeasure>cd/m2</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_x</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.28</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.36</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_y</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.31</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.39</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>sleep_currents</ID><Description>the bench has no meters</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><TestResultChild><ID>ibat_sleep</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>idd_sleep</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.000005</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>power_down</ID><Description>commands only: the bench cannot keep the rails' order</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>REAL</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>UT-0206-P05</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>visual_only</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Counted</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Station</ID><Value><ValueString>line-2</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Operator</ID><Value><ValueString>nobody</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>2219d093-e2e3-4656-b7c3-61bb2911b404</ID><EvaluationDate>2026-12-25T01:20:32.446+08:00</EvaluationDate><TestableObjectID>V1</TestableObjectID><OperationsTestRequirementID>cosmetic</OperationsTestRequirementID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>REAL</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>UT-0206-P05</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Counted</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Station</ID><Value><ValueString>line-2</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Operator</ID><Value><ValueString>nobody</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>REAL</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Verdict</ID><Value><ValueString>accepted</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>visual_only</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>NotRun</ID><Value><ValueString>cie_x (1), cie_y (1), contact (1), currents (1), ibat (1), ibat_sleep (1), idd (1), idd_sleep (1), luminance (1), power_down (1), power_up (1), ram (1), sleep_currents (1), uniformity (1), vbat (1), vcc (1), vdd (1), voltages (1)</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>UT-0206-P05</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Supplier</ID><Value><ValueString>North</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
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
<PropertyMeasurement><ID>Major.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.AQL</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.SampleSize</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Inspected</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Found</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>UnitsTested</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Released</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Unresolved</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>FirstPassYield</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>FinalYield</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Errors</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Voids</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomOutOfRange</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>WarrantyEnd</ID><Value><ValueString>2027-12-25</ValueString><DataType>date</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>LotID</ID><Value><ValueString>ab9aed94-ad6e-4638-bd34-246bac8e9f1d</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.Time</ID><Value><ValueString>2026-12-25T01:20:31.579+08:00</ValueString><DataType>dateTime</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.By</ID><Value><ValueString>nobody</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.Station</ID><Value><ValueString>line-2</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Closed.Time</ID><Value><ValueString>2026-12-25T01:20:32.547+08:00</ValueString><DataType>dateTime</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Closed.By</ID><Value><ValueString>nobody</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Closed.Station</ID><Value><ValueString>line-2</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResult>
</DataArea>
</ProcessTestResult>
