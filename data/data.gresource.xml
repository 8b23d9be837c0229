<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/oledqc">
    <file>endurance/tests.ini</file>
    <file>instruments/models.ini</file>
    <file>modules/12864-03-KSWG30P096-A.ini</file>
    <file>modules/CARRIER-SH1106-128X64.ini</file>
    <file>modules/CARRIER-SH1107-128X128.ini</file>
    <file>modules/CARRIER-SH1107-64X128.ini</file>
    <file>modules/CARRIER-SSD1306-128X32.ini</file>
    <file>modules/CARRIER-SSD1306-128X64.ini</file>
    <file>modules/CARRIER-SSD1309-128X64.ini</file>
    <file>modules/HG-7240HW04216P01.ini</file>
    <file>modules/N096-2864KLPG01-H30.ini</file>
    <file>modules/OED130-12864W003-C16.ini</file>
    <file>modules/UT-0206-P05.ini</file>
    <file>sequences/colorimeter.ini</file>
    <file>sequences/default.ini</file>
    <file>sequences/line-scan.ini</file>
    <file>sequences/margins.ini</file>
    <file>sequences/typed-light.ini</file>
    <file>stations/kit.ini</file>
    <file>stations/virtual-kit.ini</file>
    <file>stations/lab.ini</file>
    <file>stations/reference.ini</file>
    <file>stations/starter.ini</file>
    <file>stations/virtual-fast-camera.ini</file>
    <file>stations/virtual-four.ini</file>
    <file>stations/virtual-lab.ini</file>
    <file>stations/virtual-webcam.ini</file>
    <file alias="hub/1/tables.sql">../db/plant/schema/1/tables.sql</file>
    <file alias="hub/1/views.sql">../db/plant/schema/1/views.sql</file>
    <file alias="schema/3/plant.sql">../db/schema/3/plant.sql</file>
    <file alias="schema/1/accounts.sql">../db/schema/1/accounts.sql</file>
    <file alias="schema/1/chain.sql">../db/schema/1/chain.sql</file>
    <file alias="schema/1/lots.sql">../db/schema/1/lots.sql</file>
    <file alias="schema/1/outbox.sql">../db/schema/1/outbox.sql</file>
    <file alias="schema/1/results.sql">../db/schema/1/results.sql</file>
    <file alias="schema/3/shared_lots.sql">../db/schema/3/shared_lots.sql</file>
    <file alias="schema/2/caveats.sql">../db/schema/2/caveats.sql</file>
    <file alias="schema/2/merging.sql">../db/schema/2/merging.sql</file>
    <file alias="schema/2/search.sql">../db/schema/2/search.sql</file>
    <file alias="schema/2/outbox.sql">../db/schema/2/outbox.sql</file>
    <file alias="schema/2/phrases.sql">../db/schema/2/phrases.sql</file>
    <file alias="schema/2/printing.sql">../db/schema/2/printing.sql</file>
    <file alias="schema/2/receiving.sql">../db/schema/2/receiving.sql</file>
    <file alias="schema/2/site_plans.sql">../db/schema/2/site_plans.sql</file>
    <file alias="schema/2/recipes.sql">../db/schema/2/recipes.sql</file>
    <file alias="schema/3/offline.sql">../db/schema/3/offline.sql</file>
    <file alias="schema/3/partial_passes.sql">../db/schema/3/partial_passes.sql</file>
    <file alias="schema/3/search.sql">../db/schema/3/search.sql</file>
  </gresource>
</gresources>
