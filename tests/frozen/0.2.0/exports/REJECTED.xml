<?xml version="1.0" encoding="UTF-8"?>
<!-- The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA International. -->
<ProcessTestResult xmlns="http://www.mesa.org/xml/B2MML" releaseID="0701">
<ApplicationArea><Sender><LogicalID>line-1</LogicalID></Sender><CreationDateTime>2026-12-25T01:20:51.140+08:00</CreationDateTime><BODID>53cc2438-c21a-4905-8f17-4354c9da7b88</BODID></ApplicationArea>
<DataArea><Process/>
<TestResult><ID>6029c9ad-81ae-45f8-9d62-35926f6595f2</ID><Description>SIMULATED: from the virtual bench, not from real modules</Description><Description>checked in part</Description><Description>deviation from the recipe</Description><EvaluationDate>2026-12-25T01:20:11.975+08:00</EvaluationDate><TestableObjectID>REJECTED</TestableObjectID><EvaluatedCriterionResult>Rejected</EvaluatedCriterionResult>
<TestResultChild><ID>40bd4be6-3a8f-44be-baa6-f9f8d38477df</ID><Description>SIMULATED: from the virtual bench, not from real modules; not run: ram</Description><EvaluationDate>2026-12-25T01:20:10.321+08:00</EvaluationDate><TestableObjectID>R1</TestableObjectID><OperationsTestRequirementID>default</OperationsTestRequirementID><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult>
<TestResultChild><ID>contact</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_up</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>ram</ID><Description>the ST7315's RAM cannot be read over spi4</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>voltages</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>vdd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vdd</ID><Value><ValueString>2.99985</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>1.65</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>3.3</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vbat</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vbat</ID><Value><ValueString>3.79962</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>3.5</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>4.2</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vcc</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult><PropertyMeasurement><ID>vcc</ID><Value><ValueString>7.53438</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>currents</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>idd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>idd</ID><Value><ValueString>0.000177518</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0003</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>ibat</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>ibat</ID><Value><ValueString>0.00692843</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0121</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>patterns</ID><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult><TestResultChild><ID>uniformity</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>uniformity</ID><Value><ValueString>0.959285</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.75</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>worst_contrast</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult><PropertyMeasurement><ID>worst_contrast</ID><Value><ValueString>0.995649</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>luminance</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>luminance</ID><Value><ValueString>151.32</ValueString><DataType>double</DataType><UnitOfMeasure>cd/m2</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>120</ValueString><DataType>double</DataType><UnitOfMeasure>cd/m2</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_x</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>cie_x</ID><Value><ValueString>0.290636</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.25</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.33</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_y</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>cie_y</ID><Value><ValueString>0.329449</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.29</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.37</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>sleep_currents</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>ibat_sleep</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult><PropertyMeasurement><ID>ibat_sleep</ID><Value><ValueString>0.00000203346</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>idd_sleep</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>idd_sleep</ID><Value><ValueString>0.000000991702</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.00001</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>power_down</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>Defect</ID><Description>Row 12 is dark.</Description><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult><PropertyMeasurement><ID>Class</ID><Value><ValueString>missing_line</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Severity</ID><Value><ValueString>major</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Y</ID><Value><ValueString>12</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
</TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>REJECTED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Counted</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Operator</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomTemperature</ID><Value><ValueString>23</ValueString><DataType>double</DataType><UnitOfMeasure>degC</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType><UnitOfMeasure>%</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>52896f6c-7404-4fea-9bdc-ec3ba9b07bb8</ID><Description>SIMULATED: from the virtual bench, not from real modules; not run: ram; retest</Description><EvaluationDate>2026-12-25T01:20:10.728+08:00</EvaluationDate><TestableObjectID>R1</TestableObjectID><OperationsTestRequirementID>default</OperationsTestRequirementID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult>
<TestResultChild><ID>contact</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_up</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>ram</ID><Description>the ST7315's RAM cannot be read over spi4</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>voltages</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>vdd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vdd</ID><Value><ValueString>2.99985</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>1.65</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>3.3</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vbat</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vbat</ID><Value><ValueString>3.79926</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>3.5</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>4.2</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vcc</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult><PropertyMeasurement><ID>vcc</ID><Value><ValueString>7.53066</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>currents</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>idd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>idd</ID><Value><ValueString>0.000177518</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0003</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>ibat</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>ibat</ID><Value><ValueString>0.00708765</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0121</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>patterns</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>uniformity</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>uniformity</ID><Value><ValueString>0.959034</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.75</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>worst_contrast</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult><PropertyMeasurement><ID>worst_contrast</ID><Value><ValueString>0.0408419</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>luminance</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>luminance</ID><Value><ValueString>151.364</ValueString><DataType>double</DataType><UnitOfMeasure>cd/m2</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>120</ValueString><DataType>double</DataType><UnitOfMeasure>cd/m2</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_x</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>cie_x</ID><Value><ValueString>0.290602</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.25</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.33</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_y</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>cie_y</ID><Value><ValueString>0.329408</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.29</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.37</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>sleep_currents</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>ibat_sleep</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult><PropertyMeasurement><ID>ibat_sleep</ID><Value><ValueString>0.00000203346</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>idd_sleep</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>idd_sleep</ID><Value><ValueString>0.000000991702</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.00001</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>power_down</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>REJECTED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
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
<TestResultChild><ID>1514cd72-401c-48a6-8b3f-b58a531a04d4</ID><Description>SIMULATED: from the virtual bench, not from real modules; deviation from the recipe; not run: settle, voltages, currents, power_down</Description><EvaluationDate>2026-12-25T01:20:10.967+08:00</EvaluationDate><TestableObjectID>R2</TestableObjectID><OperationsTestRequirementID>quick</OperationsTestRequirementID><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult>
<TestResultChild><ID>contact</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_up</ID><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>settle</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>voltages</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>currents</ID><Description>the test ended earlier</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_down</ID><Description>the test ended early, and power went down then</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>Defect</ID><Description>vbat drew more than 75 mA and was cut off</Description><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult><PropertyMeasurement><ID>Class</ID><Value><ValueString>short</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Severity</ID><Value><ValueString>major</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>REJECTED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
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
<TestResultChild><ID>aab8830e-f51f-490a-8199-4663202f3f9f</ID><Description>SIMULATED: from the virtual bench, not from real modules; checked in part; deviation from the recipe; not run: ram, patterns, luminance, cie_x, cie_y</Description><EvaluationDate>2026-12-25T01:20:11.197+08:00</EvaluationDate><TestableObjectID>R3</TestableObjectID><OperationsTestRequirementID>line-scan</OperationsTestRequirementID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult>
<TestResultChild><ID>contact</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_up</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>ram</ID><Description>the ST7315's RAM cannot be read over spi4</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>voltages</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>vdd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vdd</ID><Value><ValueString>3.00022</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>1.65</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>3.3</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vbat</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vbat</ID><Value><ValueString>3.79963</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>3.5</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>4.2</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vcc</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult><PropertyMeasurement><ID>vcc</ID><Value><ValueString>7.45547</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>currents</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>idd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>idd</ID><Value><ValueString>0.000179658</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0003</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>ibat</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>ibat</ID><Value><ValueString>0.00709609</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0121</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>line_scan</ID><Description>whole lines only: single pixels are not seen</Description><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>sleep_currents</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>ibat_sleep</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult><PropertyMeasurement><ID>ibat_sleep</ID><Value><ValueString>0.00000205223</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>idd_sleep</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>idd_sleep</ID><Value><ValueString>0.00000101673</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.00001</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>power_down</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>patterns</ID><Description>the sequence has no such step</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>luminance</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>120</ValueString><DataType>double</DataType><UnitOfMeasure>cd/m2</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_x</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.25</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.33</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_y</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.29</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.37</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>REJECTED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated checked_in_part deviation</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Counted</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Operator</ID><Value><ValueString>supervisor-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomTemperature</ID><Value><ValueString>23</ValueString><DataType>double</DataType><UnitOfMeasure>degC</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType><UnitOfMeasure>%</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>1bb88e29-e9ef-4bb4-8cd0-b0081049677c</ID><Description>SIMULATED: from the virtual bench, not from real modules</Description><EvaluationDate>2026-12-25T01:20:11.387+08:00</EvaluationDate><TestableObjectID>R3</TestableObjectID><OperationsTestRequirementID>cosmetic</OperationsTestRequirementID><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult>
<TestResultChild><ID>Defect</ID><Description>crack: never allowed</Description><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult><PropertyMeasurement><ID>Class</ID><Value><ValueString>crack</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Severity</ID><Value><ValueString>minor</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>Defect</ID><Description>scratch=0.2x3: length over 2 mm</Description><EvaluatedCriterionResult>Failed</EvaluatedCriterionResult><PropertyMeasurement><ID>Class</ID><Value><ValueString>scratch</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Severity</ID><Value><ValueString>minor</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>REJECTED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Counted</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Operator</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Findings</ID><Value><ValueString>crack scratch=0.2x3</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>daa6d994-de92-4dbb-9ec9-a91e559708d5</ID><Description>SIMULATED: from the virtual bench, not from real modules; checked in part; not run: ram, uniformity, luminance, cie_x, cie_y; stored after the lot was closed</Description><EvaluationDate>2026-12-25T01:20:11.705+08:00</EvaluationDate><TestableObjectID>LATE</TestableObjectID><OperationsTestRequirementID>default</OperationsTestRequirementID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult>
<TestResultChild><ID>contact</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>power_up</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>ram</ID><Description>the ST7315's RAM cannot be read over spi4</Description><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult></TestResultChild>
<TestResultChild><ID>voltages</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>vdd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vdd</ID><Value><ValueString>3.00028</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>1.65</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>3.3</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vbat</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>vbat</ID><Value><ValueString>3.79943</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minimum</ID><Value><ValueString>3.5</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>4.2</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>vcc</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult><PropertyMeasurement><ID>vcc</ID><Value><ValueString>7.50078</ValueString><DataType>double</DataType><UnitOfMeasure>V</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>currents</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>idd</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>idd</ID><Value><ValueString>0.000177102</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0003</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>ibat</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>ibat</ID><Value><ValueString>0.00709812</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.0121</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>patterns</ID><Description>judged by the operator</Description><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>uniformity</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.75</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>luminance</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>120</ValueString><DataType>double</DataType><UnitOfMeasure>cd/m2</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_x</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.25</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.33</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>cie_y</ID><EvaluatedCriterionResult>NotRun</EvaluatedCriterionResult><PropertyMeasurement><ID>Minimum</ID><Value><ValueString>0.29</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.37</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>sleep_currents</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><TestResultChild><ID>ibat_sleep</ID><EvaluatedCriterionResult>Recorded</EvaluatedCriterionResult><PropertyMeasurement><ID>ibat_sleep</ID><Value><ValueString>0.00000205223</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<TestResultChild><ID>idd_sleep</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult><PropertyMeasurement><ID>idd_sleep</ID><Value><ValueString>0.000000997959</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Maximum</ID><Value><ValueString>0.00001</ValueString><DataType>double</DataType><UnitOfMeasure>A</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
</TestResultChild>
<TestResultChild><ID>power_down</ID><EvaluatedCriterionResult>Passed</EvaluatedCriterionResult></TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>REJECTED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated checked_in_part</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Counted</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Operator</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomTemperature</ID><Value><ValueString>23</ValueString><DataType>double</DataType><UnitOfMeasure>degC</UnitOfMeasure></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType><UnitOfMeasure>%</UnitOfMeasure></Value></PropertyMeasurement>
</TestResultChild>
<PropertyMeasurement><ID>Lot</ID><Value><ValueString>REJECTED</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Verdict</ID><Value><ValueString>rejected</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Decision</ID><Value><ValueString>sort</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>DecisionReason</ID><Value><ValueString>needed this week</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Simulated</ID><Value><ValueString>true</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>VisualOnly</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Caveats</ID><Value><ValueString>simulated checked_in_part deviation</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>NotRun</ID><Value><ValueString>cie_x (2), cie_y (2), currents (1), luminance (2), patterns (1), power_down (1), ram (4), settle (1), uniformity (1), voltages (1)</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Module</ID><Value><ValueString>HG-7240HW04216P01</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Supplier</ID><Value><ValueString>East</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>LotSize</ID><Value><ValueString>5</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Mode</ID><Value><ValueString>incoming</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Standard</ID><Value><ValueString>MIL-STD-105E</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Level</ID><Value><ValueString>II</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>CodeLetter</ID><Value><ValueString>A</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>SampleSize</ID><Value><ValueString>5</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.AQL</ID><Value><ValueString>0.65</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.SampleSize</ID><Value><ValueString>5</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Inspected</ID><Value><ValueString>3</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Major.Found</ID><Value><ValueString>2</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.AQL</ID><Value><ValueString>1</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Severity</ID><Value><ValueString>normal</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.SeverityReason</ID><Value><ValueString>Inspection starts on normal, and no switching rule has applied</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.SampleSize</ID><Value><ValueString>5</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Ac</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Re</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Inspected</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Minor.Found</ID><Value><ValueString>1</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>UnitsTested</ID><Value><ValueString>3</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Released</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Unresolved</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>FirstPassYield</ID><Value><ValueString>0.3333333333333333</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>FinalYield</ID><Value><ValueString>0.6666666666666666</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Errors</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Voids</ID><Value><ValueString>0</ValueString><DataType>integer</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMinCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMaxCelsius</ID><Value><ValueString>23</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMinHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomMaxHumidity</ID><Value><ValueString>55</ValueString><DataType>double</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>RoomOutOfRange</ID><Value><ValueString>false</ValueString><DataType>boolean</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>WarrantyEnd</ID><Value><ValueString>2027-12-25</ValueString><DataType>date</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>LotID</ID><Value><ValueString>6029c9ad-81ae-45f8-9d62-35926f6595f2</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.Time</ID><Value><ValueString>2026-12-25T01:20:09.918+08:00</ValueString><DataType>dateTime</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.By</ID><Value><ValueString>operator-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Opened.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Closed.Time</ID><Value><ValueString>2026-12-25T01:20:11.975+08:00</ValueString><DataType>dateTime</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Closed.By</ID><Value><ValueString>supervisor-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Closed.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Decided.Time</ID><Value><ValueString>2026-12-25T01:20:12.304+08:00</ValueString><DataType>dateTime</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Decided.By</ID><Value><ValueString>supervisor-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
<PropertyMeasurement><ID>Decided.Station</ID><Value><ValueString>line-1</ValueString><DataType>string</DataType></Value></PropertyMeasurement>
</TestResult>
</DataArea>
</ProcessTestResult>
