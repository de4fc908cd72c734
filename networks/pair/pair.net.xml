<?xml version="1.0" encoding="UTF-8"?>


<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="300.00,250.00" convBoundary="0.00,0.00,660.00,500.00" origBoundary="-300.00,-250.00,360.00,250.00" projParameter="!"/>

    <edge id=":A_0" function="internal">
        <lane id=":A_0_0" index="0" speed="6.51" length="9.03" shape="298.40,257.20 298.05,254.75 297.00,253.00 295.25,251.95 292.80,251.60"/>
    </edge>
    <edge id=":A_1" function="internal">
        <lane id=":A_1_0" index="0" speed="13.89" length="14.40" shape="298.40,257.20 298.40,242.80"/>
    </edge>
    <edge id=":A_2" function="internal">
        <lane id=":A_2_0" index="0" speed="8.00" length="4.07" shape="298.40,257.20 298.95,253.35 299.04,253.20"/>
    </edge>
    <edge id=":A_12" function="internal">
        <lane id=":A_12_0" index="0" speed="8.00" length="10.13" shape="299.04,253.20 300.60,250.60 303.35,248.95 307.20,248.40"/>
    </edge>
    <edge id=":A_3" function="internal">
        <lane id=":A_3_0" index="0" speed="6.51" length="9.03" shape="307.20,251.60 304.75,251.95 303.00,253.00 301.95,254.75 301.60,257.20"/>
    </edge>
    <edge id=":A_4" function="internal">
        <lane id=":A_4_0" index="0" speed="13.89" length="14.40" shape="307.20,251.60 292.80,251.60"/>
    </edge>
    <edge id=":A_5" function="internal">
        <lane id=":A_5_0" index="0" speed="8.00" length="4.07" shape="307.20,251.60 303.35,251.05 303.20,250.96"/>
    </edge>
    <edge id=":A_13" function="internal">
        <lane id=":A_13_0" index="0" speed="8.00" length="10.13" shape="303.20,250.96 300.60,249.40 298.95,246.65 298.40,242.80"/>
    </edge>
    <edge id=":A_6" function="internal">
        <lane id=":A_6_0" index="0" speed="6.51" length="9.03" shape="301.60,242.80 301.95,245.25 303.00,247.00 304.75,248.05 307.20,248.40"/>
    </edge>
    <edge id=":A_7" function="internal">
        <lane id=":A_7_0" index="0" speed="13.89" length="14.40" shape="301.60,242.80 301.60,257.20"/>
    </edge>
    <edge id=":A_8" function="internal">
        <lane id=":A_8_0" index="0" speed="8.00" length="4.07" shape="301.60,242.80 301.05,246.65 300.96,246.80"/>
    </edge>
    <edge id=":A_14" function="internal">
        <lane id=":A_14_0" index="0" speed="8.00" length="10.13" shape="300.96,246.80 299.40,249.40 296.65,251.05 292.80,251.60"/>
    </edge>
    <edge id=":A_9" function="internal">
        <lane id=":A_9_0" index="0" speed="6.51" length="9.03" shape="292.80,248.40 295.25,248.05 297.00,247.00 298.05,245.25 298.40,242.80"/>
    </edge>
    <edge id=":A_10" function="internal">
        <lane id=":A_10_0" index="0" speed="13.89" length="14.40" shape="292.80,248.40 307.20,248.40"/>
    </edge>
    <edge id=":A_11" function="internal">
        <lane id=":A_11_0" index="0" speed="8.00" length="4.07" shape="292.80,248.40 296.65,248.95 296.80,249.04"/>
    </edge>
    <edge id=":A_15" function="internal">
        <lane id=":A_15_0" index="0" speed="8.00" length="10.13" shape="296.80,249.04 299.40,250.60 301.05,253.35 301.60,257.20"/>
    </edge>
    <edge id=":B_0" function="internal">
        <lane id=":B_0_0" index="0" speed="6.51" length="9.03" shape="358.40,257.20 358.05,254.75 357.00,253.00 355.25,251.95 352.80,251.60"/>
    </edge>
    <edge id=":B_1" function="internal">
        <lane id=":B_1_0" index="0" speed="13.89" length="14.40" shape="358.40,257.20 358.40,242.80"/>
    </edge>
    <edge id=":B_2" function="internal">
        <lane id=":B_2_0" index="0" speed="8.00" length="4.07" shape="358.40,257.20 358.95,253.35 359.04,253.20"/>
    </edge>
    <edge id=":B_12" function="internal">
        <lane id=":B_12_0" index="0" speed="8.00" length="10.13" shape="359.04,253.20 360.60,250.60 363.35,248.95 367.20,248.40"/>
    </edge>
    <edge id=":B_3" function="internal">
        <lane id=":B_3_0" index="0" speed="6.51" length="9.03" shape="367.20,251.60 364.75,251.95 363.00,253.00 361.95,254.75 361.60,257.20"/>
    </edge>
    <edge id=":B_4" function="internal">
        <lane id=":B_4_0" index="0" speed="13.89" length="14.40" shape="367.20,251.60 352.80,251.60"/>
    </edge>
    <edge id=":B_5" function="internal">
        <lane id=":B_5_0" index="0" speed="8.00" length="4.07" shape="367.20,251.60 363.35,251.05 363.20,250.96"/>
    </edge>
    <edge id=":B_13" function="internal">
        <lane id=":B_13_0" index="0" speed="8.00" length="10.13" shape="363.20,250.96 360.60,249.40 358.95,246.65 358.40,242.80"/>
    </edge>
    <edge id=":B_6" function="internal">
        <lane id=":B_6_0" index="0" speed="6.51" length="9.03" shape="361.60,242.80 361.95,245.25 363.00,247.00 364.75,248.05 367.20,248.40"/>
    </edge>
    <edge id=":B_7" function="internal">
        <lane id=":B_7_0" index="0" speed="13.89" length="14.40" shape="361.60,242.80 361.60,257.20"/>
    </edge>
    <edge id=":B_8" function="internal">
        <lane id=":B_8_0" index="0" speed="8.00" length="4.07" shape="361.60,242.80 361.05,246.65 360.96,246.80"/>
    </edge>
    <edge id=":B_14" function="internal">
        <lane id=":B_14_0" index="0" speed="8.00" length="10.13" shape="360.96,246.80 359.40,249.40 356.65,251.05 352.80,251.60"/>
    </edge>
    <edge id=":B_9" function="internal">
        <lane id=":B_9_0" index="0" speed="6.51" length="9.03" shape="352.80,248.40 355.25,248.05 357.00,247.00 358.05,245.25 358.40,242.80"/>
    </edge>
    <edge id=":B_10" function="internal">
        <lane id=":B_10_0" index="0" speed="13.89" length="14.40" shape="352.80,248.40 367.20,248.40"/>
    </edge>
    <edge id=":B_11" function="internal">
        <lane id=":B_11_0" index="0" speed="8.00" length="4.07" shape="352.80,248.40 356.65,248.95 356.80,249.04"/>
    </edge>
    <edge id=":B_15" function="internal">
        <lane id=":B_15_0" index="0" speed="8.00" length="10.13" shape="356.80,249.04 359.40,250.60 361.05,253.35 361.60,257.20"/>
    </edge>

    <edge id="A-AN" from="A" to="AN" priority="1">
        <lane id="A-AN_0" index="0" speed="13.89" length="242.80" shape="301.60,257.20 301.60,500.00"/>
    </edge>
    <edge id="A-AS" from="A" to="AS" priority="1">
        <lane id="A-AS_0" index="0" speed="13.89" length="242.80" shape="298.40,242.80 298.40,0.00"/>
    </edge>
    <edge id="A-B" from="A" to="B" priority="1">
        <lane id="A-B_0" index="0" speed="13.89" length="45.60" shape="307.20,248.40 352.80,248.40"/>
    </edge>
    <edge id="A-West" from="A" to="West" priority="1">
        <lane id="A-West_0" index="0" speed="13.89" length="292.80" shape="292.80,251.60 0.00,251.60"/>
    </edge>
    <edge id="AN-A" from="AN" to="A" priority="1">
        <lane id="AN-A_0" index="0" speed="13.89" length="242.80" shape="298.40,500.00 298.40,257.20"/>
    </edge>
    <edge id="AS-A" from="AS" to="A" priority="1">
        <lane id="AS-A_0" index="0" speed="13.89" length="242.80" shape="301.60,0.00 301.60,242.80"/>
    </edge>
    <edge id="B-A" from="B" to="A" priority="1">
        <lane id="B-A_0" index="0" speed="13.89" length="45.60" shape="352.80,251.60 307.20,251.60"/>
    </edge>
    <edge id="B-BN" from="B" to="BN" priority="1">
        <lane id="B-BN_0" index="0" speed="13.89" length="242.80" shape="361.60,257.20 361.60,500.00"/>
    </edge>
    <edge id="B-BS" from="B" to="BS" priority="1">
        <lane id="B-BS_0" index="0" speed="13.89" length="242.80" shape="358.40,242.80 358.40,0.00"/>
    </edge>
    <edge id="B-East" from="B" to="East" priority="1">
        <lane id="B-East_0" index="0" speed="13.89" length="292.80" shape="367.20,248.40 660.00,248.40"/>
    </edge>
    <edge id="BN-B" from="BN" to="B" priority="1">
        <lane id="BN-B_0" index="0" speed="13.89" length="242.80" shape="358.40,500.00 358.40,257.20"/>
    </edge>
    <edge id="BS-B" from="BS" to="B" priority="1">
        <lane id="BS-B_0" index="0" speed="13.89" length="242.80" shape="361.60,0.00 361.60,242.80"/>
    </edge>
    <edge id="East-B" from="East" to="B" priority="1">
        <lane id="East-B_0" index="0" speed="13.89" length="292.80" shape="660.00,251.60 367.20,251.60"/>
    </edge>
    <edge id="West-A" from="West" to="A" priority="1">
        <lane id="West-A_0" index="0" speed="13.89" length="292.80" shape="0.00,248.40 292.80,248.40"/>
    </edge>

    <tlLogic id="A" type="static" programID="0" offset="0">
        <phase duration="42" state="GGgrrrGGgrrr"/>
        <phase duration="3"  state="yyyrrryyyrrr"/>
        <phase duration="42" state="rrrGGgrrrGGg"/>
        <phase duration="3"  state="rrryyyrrryyy"/>
    </tlLogic>
    <tlLogic id="B" type="static" programID="0" offset="0">
        <phase duration="42" state="GGgrrrGGgrrr"/>
        <phase duration="3"  state="yyyrrryyyrrr"/>
        <phase duration="42" state="rrrGGgrrrGGg"/>
        <phase duration="3"  state="rrryyyrrryyy"/>
    </tlLogic>

    <junction id="A" type="traffic_light" x="300.00" y="250.00" incLanes="AN-A_0 B-A_0 AS-A_0 West-A_0" intLanes=":A_0_0 :A_1_0 :A_12_0 :A_3_0 :A_4_0 :A_13_0 :A_6_0 :A_7_0 :A_14_0 :A_9_0 :A_10_0 :A_15_0" shape="296.80,257.20 303.20,257.20 303.64,254.98 304.20,254.20 304.98,253.64 305.98,253.31 307.20,253.20 307.20,246.80 304.98,246.36 304.20,245.80 303.64,245.02 303.31,244.02 303.20,242.80 296.80,242.80 296.36,245.02 295.80,245.80 295.02,246.36 294.02,246.69 292.80,246.80 292.80,253.20 295.02,253.64 295.80,254.20 296.36,254.98 296.69,255.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="100000100000" foes="111100110000" cont="0"/>
        <request index="2"  response="100111100000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="111110000110" foes="111110000110" cont="1"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="100000100000" foes="110000111100" cont="0"/>
        <request index="8"  response="100000100011" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110011110" foes="000110111110" cont="1"/>
    </junction>
    <junction id="AN" type="dead_end" x="300.00" y="500.00" incLanes="A-AN_0" intLanes="" shape="300.00,500.00 303.20,500.00 300.00,500.00"/>
    <junction id="AS" type="dead_end" x="300.00" y="0.00" incLanes="A-AS_0" intLanes="" shape="300.00,0.00 296.80,0.00 300.00,0.00"/>
    <junction id="B" type="traffic_light" x="360.00" y="250.00" incLanes="BN-B_0 East-B_0 BS-B_0 A-B_0" intLanes=":B_0_0 :B_1_0 :B_12_0 :B_3_0 :B_4_0 :B_13_0 :B_6_0 :B_7_0 :B_14_0 :B_9_0 :B_10_0 :B_15_0" shape="356.80,257.20 363.20,257.20 363.64,254.98 364.20,254.20 364.98,253.64 365.98,253.31 367.20,253.20 367.20,246.80 364.98,246.36 364.20,245.80 363.64,245.02 363.31,244.02 363.20,242.80 356.80,242.80 356.36,245.02 355.80,245.80 355.02,246.36 354.02,246.69 352.80,246.80 352.80,253.20 355.02,253.64 355.80,254.20 356.36,254.98 356.69,255.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="100000100000" foes="111100110000" cont="0"/>
        <request index="2"  response="100111100000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="1"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="100000100000" foes="110000111100" cont="0"/>
        <request index="8"  response="100000100011" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="1"/>
    </junction>
    <junction id="BN" type="dead_end" x="360.00" y="500.00" incLanes="B-BN_0" intLanes="" shape="360.00,500.00 363.20,500.00 360.00,500.00"/>
    <junction id="BS" type="dead_end" x="360.00" y="0.00" incLanes="B-BS_0" intLanes="" shape="360.00,0.00 356.80,0.00 360.00,0.00"/>
    <junction id="East" type="dead_end" x="660.00" y="250.00" incLanes="B-East_0" intLanes="" shape="660.00,250.00 660.00,246.80 660.00,250.00"/>
    <junction id="West" type="dead_end" x="0.00" y="250.00" incLanes="A-West_0" intLanes="" shape="0.00,250.00 0.00,253.20 0.00,250.00"/>

    <junction id=":A_12_0" type="internal" x="299.04" y="253.20" incLanes=":A_2_0 AS-A_0" intLanes=":A_4_0 :A_5_0 :A_6_0 :A_7_0 :A_10_0 :A_11_0"/>
    <junction id=":A_13_0" type="internal" x="303.20" y="250.96" incLanes=":A_5_0 West-A_0" intLanes=":A_1_0 :A_2_0 :A_7_0 :A_8_0 :A_9_0 :A_10_0"/>
    <junction id=":A_14_0" type="internal" x="300.96" y="246.80" incLanes=":A_8_0 AN-A_0" intLanes=":A_0_0 :A_1_0 :A_4_0 :A_5_0 :A_10_0 :A_11_0"/>
    <junction id=":A_15_0" type="internal" x="296.80" y="249.04" incLanes=":A_11_0 B-A_0" intLanes=":A_1_0 :A_2_0 :A_3_0 :A_4_0 :A_7_0 :A_8_0"/>
    <junction id=":B_12_0" type="internal" x="359.04" y="253.20" incLanes=":B_2_0 BS-B_0" intLanes=":B_4_0 :B_5_0 :B_6_0 :B_7_0 :B_10_0 :B_11_0"/>
    <junction id=":B_13_0" type="internal" x="363.20" y="250.96" incLanes=":B_5_0 A-B_0" intLanes=":B_1_0 :B_2_0 :B_7_0 :B_8_0 :B_9_0 :B_10_0"/>
    <junction id=":B_14_0" type="internal" x="360.96" y="246.80" incLanes=":B_8_0 BN-B_0" intLanes=":B_0_0 :B_1_0 :B_4_0 :B_5_0 :B_10_0 :B_11_0"/>
    <junction id=":B_15_0" type="internal" x="356.80" y="249.04" incLanes=":B_11_0 East-B_0" intLanes=":B_1_0 :B_2_0 :B_3_0 :B_4_0 :B_7_0 :B_8_0"/>

    <connection from="A-B" to="B-BS" fromLane="0" toLane="0" via=":B_9_0" tl="B" linkIndex="9" dir="r" state="o"/>
    <connection from="A-B" to="B-East" fromLane="0" toLane="0" via=":B_10_0" tl="B" linkIndex="10" dir="s" state="o"/>
    <connection from="A-B" to="B-BN" fromLane="0" toLane="0" via=":B_11_0" tl="B" linkIndex="11" dir="l" state="o"/>
    <connection from="AN-A" to="A-West" fromLane="0" toLane="0" via=":A_0_0" tl="A" linkIndex="0" dir="r" state="O"/>
    <connection from="AN-A" to="A-AS" fromLane="0" toLane="0" via=":A_1_0" tl="A" linkIndex="1" dir="s" state="O"/>
    <connection from="AN-A" to="A-B" fromLane="0" toLane="0" via=":A_2_0" tl="A" linkIndex="2" dir="l" state="o"/>
    <connection from="AS-A" to="A-B" fromLane="0" toLane="0" via=":A_6_0" tl="A" linkIndex="6" dir="r" state="O"/>
    <connection from="AS-A" to="A-AN" fromLane="0" toLane="0" via=":A_7_0" tl="A" linkIndex="7" dir="s" state="O"/>
    <connection from="AS-A" to="A-West" fromLane="0" toLane="0" via=":A_8_0" tl="A" linkIndex="8" dir="l" state="o"/>
    <connection from="B-A" to="A-AN" fromLane="0" toLane="0" via=":A_3_0" tl="A" linkIndex="3" dir="r" state="o"/>
    <connection from="B-A" to="A-West" fromLane="0" toLane="0" via=":A_4_0" tl="A" linkIndex="4" dir="s" state="o"/>
    <connection from="B-A" to="A-AS" fromLane="0" toLane="0" via=":A_5_0" tl="A" linkIndex="5" dir="l" state="o"/>
    <connection from="BN-B" to="B-A" fromLane="0" toLane="0" via=":B_0_0" tl="B" linkIndex="0" dir="r" state="O"/>
    <connection from="BN-B" to="B-BS" fromLane="0" toLane="0" via=":B_1_0" tl="B" linkIndex="1" dir="s" state="O"/>
    <connection from="BN-B" to="B-East" fromLane="0" toLane="0" via=":B_2_0" tl="B" linkIndex="2" dir="l" state="o"/>
    <connection from="BS-B" to="B-East" fromLane="0" toLane="0" via=":B_6_0" tl="B" linkIndex="6" dir="r" state="O"/>
    <connection from="BS-B" to="B-BN" fromLane="0" toLane="0" via=":B_7_0" tl="B" linkIndex="7" dir="s" state="O"/>
    <connection from="BS-B" to="B-A" fromLane="0" toLane="0" via=":B_8_0" tl="B" linkIndex="8" dir="l" state="o"/>
    <connection from="East-B" to="B-BN" fromLane="0" toLane="0" via=":B_3_0" tl="B" linkIndex="3" dir="r" state="o"/>
    <connection from="East-B" to="B-A" fromLane="0" toLane="0" via=":B_4_0" tl="B" linkIndex="4" dir="s" state="o"/>
    <connection from="East-B" to="B-BS" fromLane="0" toLane="0" via=":B_5_0" tl="B" linkIndex="5" dir="l" state="o"/>
    <connection from="West-A" to="A-AS" fromLane="0" toLane="0" via=":A_9_0" tl="A" linkIndex="9" dir="r" state="o"/>
    <connection from="West-A" to="A-B" fromLane="0" toLane="0" via=":A_10_0" tl="A" linkIndex="10" dir="s" state="o"/>
    <connection from="West-A" to="A-AN" fromLane="0" toLane="0" via=":A_11_0" tl="A" linkIndex="11" dir="l" state="o"/>

    <connection from=":A_0" to="A-West" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_1" to="A-AS" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_2" to="A-B" fromLane="0" toLane="0" via=":A_12_0" dir="l" state="m"/>
    <connection from=":A_12" to="A-B" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A_3" to="A-AN" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_4" to="A-West" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_5" to="A-AS" fromLane="0" toLane="0" via=":A_13_0" dir="l" state="m"/>
    <connection from=":A_13" to="A-AS" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A_6" to="A-B" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_7" to="A-AN" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_8" to="A-West" fromLane="0" toLane="0" via=":A_14_0" dir="l" state="m"/>
    <connection from=":A_14" to="A-West" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A_9" to="A-AS" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_10" to="A-B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_11" to="A-AN" fromLane="0" toLane="0" via=":A_15_0" dir="l" state="m"/>
    <connection from=":A_15" to="A-AN" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B_0" to="B-A" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_1" to="B-BS" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_2" to="B-East" fromLane="0" toLane="0" via=":B_12_0" dir="l" state="m"/>
    <connection from=":B_12" to="B-East" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B_3" to="B-BN" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_4" to="B-A" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_5" to="B-BS" fromLane="0" toLane="0" via=":B_13_0" dir="l" state="m"/>
    <connection from=":B_13" to="B-BS" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B_6" to="B-East" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_7" to="B-BN" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_8" to="B-A" fromLane="0" toLane="0" via=":B_14_0" dir="l" state="m"/>
    <connection from=":B_14" to="B-A" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B_9" to="B-BS" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_10" to="B-East" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_11" to="B-BN" fromLane="0" toLane="0" via=":B_15_0" dir="l" state="m"/>
    <connection from=":B_15" to="B-BN" fromLane="0" toLane="0" dir="l" state="M"/>

</net>
