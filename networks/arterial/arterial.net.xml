<?xml version="1.0" encoding="UTF-8"?>


<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="300.00,250.00" convBoundary="0.00,0.00,1400.00,500.00" origBoundary="-300.00,-250.00,1100.00,250.00" projParameter="!"/>

    <edge id=":A_0" function="internal">
        <lane id=":A_0_0" index="0" speed="6.51" length="9.03" shape="298.40,260.40 298.05,257.95 297.00,256.20 295.25,255.15 292.80,254.80"/>
    </edge>
    <edge id=":A_1" function="internal">
        <lane id=":A_1_0" index="0" speed="13.89" length="20.80" shape="298.40,260.40 298.40,239.60"/>
    </edge>
    <edge id=":A_2" function="internal">
        <lane id=":A_2_0" index="0" speed="8.67" length="5.56" shape="298.40,260.40 298.95,255.15 299.06,254.89"/>
    </edge>
    <edge id=":A_14" function="internal">
        <lane id=":A_14_0" index="0" speed="8.67" length="11.29" shape="299.06,254.89 300.60,251.40 303.35,249.15 307.20,248.40"/>
    </edge>
    <edge id=":A_3" function="internal">
        <lane id=":A_3_0" index="0" speed="6.51" length="9.03" shape="307.20,254.80 304.75,255.15 303.00,256.20 301.95,257.95 301.60,260.40"/>
    </edge>
    <edge id=":A_4" function="internal">
        <lane id=":A_4_0" index="0" speed="13.89" length="14.40" shape="307.20,254.80 292.80,254.80"/>
        <lane id=":A_4_1" index="1" speed="13.89" length="14.40" shape="307.20,251.60 292.80,251.60"/>
    </edge>
    <edge id=":A_6" function="internal">
        <lane id=":A_6_0" index="0" speed="8.67" length="3.71" shape="307.20,251.60 303.56,250.89"/>
    </edge>
    <edge id=":A_15" function="internal">
        <lane id=":A_15_0" index="0" speed="8.67" length="13.14" shape="303.56,250.89 303.35,250.85 300.60,248.60 298.95,244.85 298.40,239.60"/>
    </edge>
    <edge id=":A_7" function="internal">
        <lane id=":A_7_0" index="0" speed="6.51" length="9.03" shape="301.60,239.60 301.95,242.05 303.00,243.80 304.75,244.85 307.20,245.20"/>
    </edge>
    <edge id=":A_8" function="internal">
        <lane id=":A_8_0" index="0" speed="13.89" length="20.80" shape="301.60,239.60 301.60,260.40"/>
    </edge>
    <edge id=":A_9" function="internal">
        <lane id=":A_9_0" index="0" speed="8.67" length="5.56" shape="301.60,239.60 301.05,244.85 300.94,245.11"/>
    </edge>
    <edge id=":A_16" function="internal">
        <lane id=":A_16_0" index="0" speed="8.67" length="11.29" shape="300.94,245.11 299.40,248.60 296.65,250.85 292.80,251.60"/>
    </edge>
    <edge id=":A_10" function="internal">
        <lane id=":A_10_0" index="0" speed="6.51" length="9.03" shape="292.80,245.20 295.25,244.85 297.00,243.80 298.05,242.05 298.40,239.60"/>
    </edge>
    <edge id=":A_11" function="internal">
        <lane id=":A_11_0" index="0" speed="13.89" length="14.40" shape="292.80,245.20 307.20,245.20"/>
        <lane id=":A_11_1" index="1" speed="13.89" length="14.40" shape="292.80,248.40 307.20,248.40"/>
    </edge>
    <edge id=":A_13" function="internal">
        <lane id=":A_13_0" index="0" speed="8.67" length="3.71" shape="292.80,248.40 296.44,249.11"/>
    </edge>
    <edge id=":A_17" function="internal">
        <lane id=":A_17_0" index="0" speed="8.67" length="13.14" shape="296.44,249.11 296.65,249.15 299.40,251.40 301.05,255.15 301.60,260.40"/>
    </edge>
    <edge id=":B_0" function="internal">
        <lane id=":B_0_0" index="0" speed="6.51" length="9.03" shape="478.40,260.40 478.05,257.95 477.00,256.20 475.25,255.15 472.80,254.80"/>
    </edge>
    <edge id=":B_1" function="internal">
        <lane id=":B_1_0" index="0" speed="13.89" length="20.80" shape="478.40,260.40 478.40,239.60"/>
    </edge>
    <edge id=":B_2" function="internal">
        <lane id=":B_2_0" index="0" speed="8.67" length="5.56" shape="478.40,260.40 478.95,255.15 479.06,254.89"/>
    </edge>
    <edge id=":B_14" function="internal">
        <lane id=":B_14_0" index="0" speed="8.67" length="11.29" shape="479.06,254.89 480.60,251.40 483.35,249.15 487.20,248.40"/>
    </edge>
    <edge id=":B_3" function="internal">
        <lane id=":B_3_0" index="0" speed="6.51" length="9.03" shape="487.20,254.80 484.75,255.15 483.00,256.20 481.95,257.95 481.60,260.40"/>
    </edge>
    <edge id=":B_4" function="internal">
        <lane id=":B_4_0" index="0" speed="13.89" length="14.40" shape="487.20,254.80 472.80,254.80"/>
        <lane id=":B_4_1" index="1" speed="13.89" length="14.40" shape="487.20,251.60 472.80,251.60"/>
    </edge>
    <edge id=":B_6" function="internal">
        <lane id=":B_6_0" index="0" speed="8.67" length="3.71" shape="487.20,251.60 483.56,250.89"/>
    </edge>
    <edge id=":B_15" function="internal">
        <lane id=":B_15_0" index="0" speed="8.67" length="13.14" shape="483.56,250.89 483.35,250.85 480.60,248.60 478.95,244.85 478.40,239.60"/>
    </edge>
    <edge id=":B_7" function="internal">
        <lane id=":B_7_0" index="0" speed="6.51" length="9.03" shape="481.60,239.60 481.95,242.05 483.00,243.80 484.75,244.85 487.20,245.20"/>
    </edge>
    <edge id=":B_8" function="internal">
        <lane id=":B_8_0" index="0" speed="13.89" length="20.80" shape="481.60,239.60 481.60,260.40"/>
    </edge>
    <edge id=":B_9" function="internal">
        <lane id=":B_9_0" index="0" speed="8.67" length="5.56" shape="481.60,239.60 481.05,244.85 480.94,245.11"/>
    </edge>
    <edge id=":B_16" function="internal">
        <lane id=":B_16_0" index="0" speed="8.67" length="11.29" shape="480.94,245.11 479.40,248.60 476.65,250.85 472.80,251.60"/>
    </edge>
    <edge id=":B_10" function="internal">
        <lane id=":B_10_0" index="0" speed="6.51" length="9.03" shape="472.80,245.20 475.25,244.85 477.00,243.80 478.05,242.05 478.40,239.60"/>
    </edge>
    <edge id=":B_11" function="internal">
        <lane id=":B_11_0" index="0" speed="13.89" length="14.40" shape="472.80,245.20 487.20,245.20"/>
        <lane id=":B_11_1" index="1" speed="13.89" length="14.40" shape="472.80,248.40 487.20,248.40"/>
    </edge>
    <edge id=":B_13" function="internal">
        <lane id=":B_13_0" index="0" speed="8.67" length="3.71" shape="472.80,248.40 476.44,249.11"/>
    </edge>
    <edge id=":B_17" function="internal">
        <lane id=":B_17_0" index="0" speed="8.67" length="13.14" shape="476.44,249.11 476.65,249.15 479.40,251.40 481.05,255.15 481.60,260.40"/>
    </edge>
    <edge id=":C_0" function="internal">
        <lane id=":C_0_0" index="0" speed="6.51" length="9.03" shape="698.40,260.40 698.05,257.95 697.00,256.20 695.25,255.15 692.80,254.80"/>
    </edge>
    <edge id=":C_1" function="internal">
        <lane id=":C_1_0" index="0" speed="13.89" length="20.80" shape="698.40,260.40 698.40,239.60"/>
    </edge>
    <edge id=":C_2" function="internal">
        <lane id=":C_2_0" index="0" speed="8.67" length="5.56" shape="698.40,260.40 698.95,255.15 699.06,254.89"/>
    </edge>
    <edge id=":C_14" function="internal">
        <lane id=":C_14_0" index="0" speed="8.67" length="11.29" shape="699.06,254.89 700.60,251.40 703.35,249.15 707.20,248.40"/>
    </edge>
    <edge id=":C_3" function="internal">
        <lane id=":C_3_0" index="0" speed="6.51" length="9.03" shape="707.20,254.80 704.75,255.15 703.00,256.20 701.95,257.95 701.60,260.40"/>
    </edge>
    <edge id=":C_4" function="internal">
        <lane id=":C_4_0" index="0" speed="13.89" length="14.40" shape="707.20,254.80 692.80,254.80"/>
        <lane id=":C_4_1" index="1" speed="13.89" length="14.40" shape="707.20,251.60 692.80,251.60"/>
    </edge>
    <edge id=":C_6" function="internal">
        <lane id=":C_6_0" index="0" speed="8.67" length="3.71" shape="707.20,251.60 703.56,250.89"/>
    </edge>
    <edge id=":C_15" function="internal">
        <lane id=":C_15_0" index="0" speed="8.67" length="13.14" shape="703.56,250.89 703.35,250.85 700.60,248.60 698.95,244.85 698.40,239.60"/>
    </edge>
    <edge id=":C_7" function="internal">
        <lane id=":C_7_0" index="0" speed="6.51" length="9.03" shape="701.60,239.60 701.95,242.05 703.00,243.80 704.75,244.85 707.20,245.20"/>
    </edge>
    <edge id=":C_8" function="internal">
        <lane id=":C_8_0" index="0" speed="13.89" length="20.80" shape="701.60,239.60 701.60,260.40"/>
    </edge>
    <edge id=":C_9" function="internal">
        <lane id=":C_9_0" index="0" speed="8.67" length="5.56" shape="701.60,239.60 701.05,244.85 700.94,245.11"/>
    </edge>
    <edge id=":C_16" function="internal">
        <lane id=":C_16_0" index="0" speed="8.67" length="11.29" shape="700.94,245.11 699.40,248.60 696.65,250.85 692.80,251.60"/>
    </edge>
    <edge id=":C_10" function="internal">
        <lane id=":C_10_0" index="0" speed="6.51" length="9.03" shape="692.80,245.20 695.25,244.85 697.00,243.80 698.05,242.05 698.40,239.60"/>
    </edge>
    <edge id=":C_11" function="internal">
        <lane id=":C_11_0" index="0" speed="13.89" length="14.40" shape="692.80,245.20 707.20,245.20"/>
        <lane id=":C_11_1" index="1" speed="13.89" length="14.40" shape="692.80,248.40 707.20,248.40"/>
    </edge>
    <edge id=":C_13" function="internal">
        <lane id=":C_13_0" index="0" speed="8.67" length="3.71" shape="692.80,248.40 696.44,249.11"/>
    </edge>
    <edge id=":C_17" function="internal">
        <lane id=":C_17_0" index="0" speed="8.67" length="13.14" shape="696.44,249.11 696.65,249.15 699.40,251.40 701.05,255.15 701.60,260.40"/>
    </edge>
    <edge id=":D_0" function="internal">
        <lane id=":D_0_0" index="0" speed="6.51" length="9.03" shape="858.40,260.40 858.05,257.95 857.00,256.20 855.25,255.15 852.80,254.80"/>
    </edge>
    <edge id=":D_1" function="internal">
        <lane id=":D_1_0" index="0" speed="13.89" length="20.80" shape="858.40,260.40 858.40,239.60"/>
    </edge>
    <edge id=":D_2" function="internal">
        <lane id=":D_2_0" index="0" speed="8.67" length="5.56" shape="858.40,260.40 858.95,255.15 859.06,254.89"/>
    </edge>
    <edge id=":D_14" function="internal">
        <lane id=":D_14_0" index="0" speed="8.67" length="11.29" shape="859.06,254.89 860.60,251.40 863.35,249.15 867.20,248.40"/>
    </edge>
    <edge id=":D_3" function="internal">
        <lane id=":D_3_0" index="0" speed="6.51" length="9.03" shape="867.20,254.80 864.75,255.15 863.00,256.20 861.95,257.95 861.60,260.40"/>
    </edge>
    <edge id=":D_4" function="internal">
        <lane id=":D_4_0" index="0" speed="13.89" length="14.40" shape="867.20,254.80 852.80,254.80"/>
        <lane id=":D_4_1" index="1" speed="13.89" length="14.40" shape="867.20,251.60 852.80,251.60"/>
    </edge>
    <edge id=":D_6" function="internal">
        <lane id=":D_6_0" index="0" speed="8.67" length="3.71" shape="867.20,251.60 863.56,250.89"/>
    </edge>
    <edge id=":D_15" function="internal">
        <lane id=":D_15_0" index="0" speed="8.67" length="13.14" shape="863.56,250.89 863.35,250.85 860.60,248.60 858.95,244.85 858.40,239.60"/>
    </edge>
    <edge id=":D_7" function="internal">
        <lane id=":D_7_0" index="0" speed="6.51" length="9.03" shape="861.60,239.60 861.95,242.05 863.00,243.80 864.75,244.85 867.20,245.20"/>
    </edge>
    <edge id=":D_8" function="internal">
        <lane id=":D_8_0" index="0" speed="13.89" length="20.80" shape="861.60,239.60 861.60,260.40"/>
    </edge>
    <edge id=":D_9" function="internal">
        <lane id=":D_9_0" index="0" speed="8.67" length="5.56" shape="861.60,239.60 861.05,244.85 860.94,245.11"/>
    </edge>
    <edge id=":D_16" function="internal">
        <lane id=":D_16_0" index="0" speed="8.67" length="11.29" shape="860.94,245.11 859.40,248.60 856.65,250.85 852.80,251.60"/>
    </edge>
    <edge id=":D_10" function="internal">
        <lane id=":D_10_0" index="0" speed="6.51" length="9.03" shape="852.80,245.20 855.25,244.85 857.00,243.80 858.05,242.05 858.40,239.60"/>
    </edge>
    <edge id=":D_11" function="internal">
        <lane id=":D_11_0" index="0" speed="13.89" length="14.40" shape="852.80,245.20 867.20,245.20"/>
        <lane id=":D_11_1" index="1" speed="13.89" length="14.40" shape="852.80,248.40 867.20,248.40"/>
    </edge>
    <edge id=":D_13" function="internal">
        <lane id=":D_13_0" index="0" speed="8.67" length="3.71" shape="852.80,248.40 856.44,249.11"/>
    </edge>
    <edge id=":D_17" function="internal">
        <lane id=":D_17_0" index="0" speed="8.67" length="13.14" shape="856.44,249.11 856.65,249.15 859.40,251.40 861.05,255.15 861.60,260.40"/>
    </edge>
    <edge id=":E_0" function="internal">
        <lane id=":E_0_0" index="0" speed="6.51" length="9.03" shape="1098.40,260.40 1098.05,257.95 1097.00,256.20 1095.25,255.15 1092.80,254.80"/>
    </edge>
    <edge id=":E_1" function="internal">
        <lane id=":E_1_0" index="0" speed="13.89" length="20.80" shape="1098.40,260.40 1098.40,239.60"/>
    </edge>
    <edge id=":E_2" function="internal">
        <lane id=":E_2_0" index="0" speed="8.67" length="5.56" shape="1098.40,260.40 1098.95,255.15 1099.06,254.89"/>
    </edge>
    <edge id=":E_14" function="internal">
        <lane id=":E_14_0" index="0" speed="8.67" length="11.29" shape="1099.06,254.89 1100.60,251.40 1103.35,249.15 1107.20,248.40"/>
    </edge>
    <edge id=":E_3" function="internal">
        <lane id=":E_3_0" index="0" speed="6.51" length="9.03" shape="1107.20,254.80 1104.75,255.15 1103.00,256.20 1101.95,257.95 1101.60,260.40"/>
    </edge>
    <edge id=":E_4" function="internal">
        <lane id=":E_4_0" index="0" speed="13.89" length="14.40" shape="1107.20,254.80 1092.80,254.80"/>
        <lane id=":E_4_1" index="1" speed="13.89" length="14.40" shape="1107.20,251.60 1092.80,251.60"/>
    </edge>
    <edge id=":E_6" function="internal">
        <lane id=":E_6_0" index="0" speed="8.67" length="3.71" shape="1107.20,251.60 1103.56,250.89"/>
    </edge>
    <edge id=":E_15" function="internal">
        <lane id=":E_15_0" index="0" speed="8.67" length="13.14" shape="1103.56,250.89 1103.35,250.85 1100.60,248.60 1098.95,244.85 1098.40,239.60"/>
    </edge>
    <edge id=":E_7" function="internal">
        <lane id=":E_7_0" index="0" speed="6.51" length="9.03" shape="1101.60,239.60 1101.95,242.05 1103.00,243.80 1104.75,244.85 1107.20,245.20"/>
    </edge>
    <edge id=":E_8" function="internal">
        <lane id=":E_8_0" index="0" speed="13.89" length="20.80" shape="1101.60,239.60 1101.60,260.40"/>
    </edge>
    <edge id=":E_9" function="internal">
        <lane id=":E_9_0" index="0" speed="8.67" length="5.56" shape="1101.60,239.60 1101.05,244.85 1100.94,245.11"/>
    </edge>
    <edge id=":E_16" function="internal">
        <lane id=":E_16_0" index="0" speed="8.67" length="11.29" shape="1100.94,245.11 1099.40,248.60 1096.65,250.85 1092.80,251.60"/>
    </edge>
    <edge id=":E_10" function="internal">
        <lane id=":E_10_0" index="0" speed="6.51" length="9.03" shape="1092.80,245.20 1095.25,244.85 1097.00,243.80 1098.05,242.05 1098.40,239.60"/>
    </edge>
    <edge id=":E_11" function="internal">
        <lane id=":E_11_0" index="0" speed="13.89" length="14.40" shape="1092.80,245.20 1107.20,245.20"/>
        <lane id=":E_11_1" index="1" speed="13.89" length="14.40" shape="1092.80,248.40 1107.20,248.40"/>
    </edge>
    <edge id=":E_13" function="internal">
        <lane id=":E_13_0" index="0" speed="8.67" length="3.71" shape="1092.80,248.40 1096.44,249.11"/>
    </edge>
    <edge id=":E_17" function="internal">
        <lane id=":E_17_0" index="0" speed="8.67" length="13.14" shape="1096.44,249.11 1096.65,249.15 1099.40,251.40 1101.05,255.15 1101.60,260.40"/>
    </edge>

    <edge id="A-AN" from="A" to="AN" priority="1">
        <lane id="A-AN_0" index="0" speed="13.89" length="239.60" shape="301.60,260.40 301.60,500.00"/>
    </edge>
    <edge id="A-AS" from="A" to="AS" priority="1">
        <lane id="A-AS_0" index="0" speed="13.89" length="239.60" shape="298.40,239.60 298.40,0.00"/>
    </edge>
    <edge id="A-B" from="A" to="B" priority="2">
        <lane id="A-B_0" index="0" speed="13.89" length="165.60" shape="307.20,245.20 472.80,245.20"/>
        <lane id="A-B_1" index="1" speed="13.89" length="165.60" shape="307.20,248.40 472.80,248.40"/>
    </edge>
    <edge id="A-West" from="A" to="West" priority="2">
        <lane id="A-West_0" index="0" speed="13.89" length="292.80" shape="292.80,254.80 0.00,254.80"/>
        <lane id="A-West_1" index="1" speed="13.89" length="292.80" shape="292.80,251.60 0.00,251.60"/>
    </edge>
    <edge id="AN-A" from="AN" to="A" priority="1">
        <lane id="AN-A_0" index="0" speed="13.89" length="239.60" shape="298.40,500.00 298.40,260.40"/>
    </edge>
    <edge id="AS-A" from="AS" to="A" priority="1">
        <lane id="AS-A_0" index="0" speed="13.89" length="239.60" shape="301.60,0.00 301.60,239.60"/>
    </edge>
    <edge id="B-A" from="B" to="A" priority="2">
        <lane id="B-A_0" index="0" speed="13.89" length="165.60" shape="472.80,254.80 307.20,254.80"/>
        <lane id="B-A_1" index="1" speed="13.89" length="165.60" shape="472.80,251.60 307.20,251.60"/>
    </edge>
    <edge id="B-BN" from="B" to="BN" priority="1">
        <lane id="B-BN_0" index="0" speed="13.89" length="239.60" shape="481.60,260.40 481.60,500.00"/>
    </edge>
    <edge id="B-BS" from="B" to="BS" priority="1">
        <lane id="B-BS_0" index="0" speed="13.89" length="239.60" shape="478.40,239.60 478.40,0.00"/>
    </edge>
    <edge id="B-C" from="B" to="C" priority="2">
        <lane id="B-C_0" index="0" speed="13.89" length="205.60" shape="487.20,245.20 692.80,245.20"/>
        <lane id="B-C_1" index="1" speed="13.89" length="205.60" shape="487.20,248.40 692.80,248.40"/>
    </edge>
    <edge id="BN-B" from="BN" to="B" priority="1">
        <lane id="BN-B_0" index="0" speed="13.89" length="239.60" shape="478.40,500.00 478.40,260.40"/>
    </edge>
    <edge id="BS-B" from="BS" to="B" priority="1">
        <lane id="BS-B_0" index="0" speed="13.89" length="239.60" shape="481.60,0.00 481.60,239.60"/>
    </edge>
    <edge id="C-B" from="C" to="B" priority="2">
        <lane id="C-B_0" index="0" speed="13.89" length="205.60" shape="692.80,254.80 487.20,254.80"/>
        <lane id="C-B_1" index="1" speed="13.89" length="205.60" shape="692.80,251.60 487.20,251.60"/>
    </edge>
    <edge id="C-CN" from="C" to="CN" priority="1">
        <lane id="C-CN_0" index="0" speed="13.89" length="239.60" shape="701.60,260.40 701.60,500.00"/>
    </edge>
    <edge id="C-CS" from="C" to="CS" priority="1">
        <lane id="C-CS_0" index="0" speed="13.89" length="239.60" shape="698.40,239.60 698.40,0.00"/>
    </edge>
    <edge id="C-D" from="C" to="D" priority="2">
        <lane id="C-D_0" index="0" speed="13.89" length="145.60" shape="707.20,245.20 852.80,245.20"/>
        <lane id="C-D_1" index="1" speed="13.89" length="145.60" shape="707.20,248.40 852.80,248.40"/>
    </edge>
    <edge id="CN-C" from="CN" to="C" priority="1">
        <lane id="CN-C_0" index="0" speed="13.89" length="239.60" shape="698.40,500.00 698.40,260.40"/>
    </edge>
    <edge id="CS-C" from="CS" to="C" priority="1">
        <lane id="CS-C_0" index="0" speed="13.89" length="239.60" shape="701.60,0.00 701.60,239.60"/>
    </edge>
    <edge id="D-C" from="D" to="C" priority="2">
        <lane id="D-C_0" index="0" speed="13.89" length="145.60" shape="852.80,254.80 707.20,254.80"/>
        <lane id="D-C_1" index="1" speed="13.89" length="145.60" shape="852.80,251.60 707.20,251.60"/>
    </edge>
    <edge id="D-DN" from="D" to="DN" priority="1">
        <lane id="D-DN_0" index="0" speed="13.89" length="239.60" shape="861.60,260.40 861.60,500.00"/>
    </edge>
    <edge id="D-DS" from="D" to="DS" priority="1">
        <lane id="D-DS_0" index="0" speed="13.89" length="239.60" shape="858.40,239.60 858.40,0.00"/>
    </edge>
    <edge id="D-E" from="D" to="E" priority="2">
        <lane id="D-E_0" index="0" speed="13.89" length="225.60" shape="867.20,245.20 1092.80,245.20"/>
        <lane id="D-E_1" index="1" speed="13.89" length="225.60" shape="867.20,248.40 1092.80,248.40"/>
    </edge>
    <edge id="DN-D" from="DN" to="D" priority="1">
        <lane id="DN-D_0" index="0" speed="13.89" length="239.60" shape="858.40,500.00 858.40,260.40"/>
    </edge>
    <edge id="DS-D" from="DS" to="D" priority="1">
        <lane id="DS-D_0" index="0" speed="13.89" length="239.60" shape="861.60,0.00 861.60,239.60"/>
    </edge>
    <edge id="E-D" from="E" to="D" priority="2">
        <lane id="E-D_0" index="0" speed="13.89" length="225.60" shape="1092.80,254.80 867.20,254.80"/>
        <lane id="E-D_1" index="1" speed="13.89" length="225.60" shape="1092.80,251.60 867.20,251.60"/>
    </edge>
    <edge id="E-EN" from="E" to="EN" priority="1">
        <lane id="E-EN_0" index="0" speed="13.89" length="239.60" shape="1101.60,260.40 1101.60,500.00"/>
    </edge>
    <edge id="E-ES" from="E" to="ES" priority="1">
        <lane id="E-ES_0" index="0" speed="13.89" length="239.60" shape="1098.40,239.60 1098.40,0.00"/>
    </edge>
    <edge id="E-East" from="E" to="East" priority="2">
        <lane id="E-East_0" index="0" speed="13.89" length="292.80" shape="1107.20,245.20 1400.00,245.20"/>
        <lane id="E-East_1" index="1" speed="13.89" length="292.80" shape="1107.20,248.40 1400.00,248.40"/>
    </edge>
    <edge id="EN-E" from="EN" to="E" priority="1">
        <lane id="EN-E_0" index="0" speed="13.89" length="239.60" shape="1098.40,500.00 1098.40,260.40"/>
    </edge>
    <edge id="ES-E" from="ES" to="E" priority="1">
        <lane id="ES-E_0" index="0" speed="13.89" length="239.60" shape="1101.60,0.00 1101.60,239.60"/>
    </edge>
    <edge id="East-E" from="East" to="E" priority="2">
        <lane id="East-E_0" index="0" speed="13.89" length="292.80" shape="1400.00,254.80 1107.20,254.80"/>
        <lane id="East-E_1" index="1" speed="13.89" length="292.80" shape="1400.00,251.60 1107.20,251.60"/>
    </edge>
    <edge id="West-A" from="West" to="A" priority="2">
        <lane id="West-A_0" index="0" speed="13.89" length="292.80" shape="0.00,245.20 292.80,245.20"/>
        <lane id="West-A_1" index="1" speed="13.89" length="292.80" shape="0.00,248.40 292.80,248.40"/>
    </edge>

    <tlLogic id="A" type="static" programID="0" offset="0">
        <phase duration="42" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyyyrrryyyy"/>
        <phase duration="42" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
    </tlLogic>
    <tlLogic id="B" type="static" programID="0" offset="0">
        <phase duration="42" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyyyrrryyyy"/>
        <phase duration="42" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
    </tlLogic>
    <tlLogic id="C" type="static" programID="0" offset="0">
        <phase duration="42" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyyyrrryyyy"/>
        <phase duration="42" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
    </tlLogic>
    <tlLogic id="D" type="static" programID="0" offset="0">
        <phase duration="42" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyyyrrryyyy"/>
        <phase duration="42" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
    </tlLogic>
    <tlLogic id="E" type="static" programID="0" offset="0">
        <phase duration="42" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyyyrrryyyy"/>
        <phase duration="42" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
    </tlLogic>

    <junction id="A" type="traffic_light" x="300.00" y="250.00" incLanes="AN-A_0 B-A_0 B-A_1 AS-A_0 West-A_0 West-A_1" intLanes=":A_0_0 :A_1_0 :A_14_0 :A_3_0 :A_4_0 :A_4_1 :A_15_0 :A_7_0 :A_8_0 :A_16_0 :A_10_0 :A_11_0 :A_11_1 :A_17_0" shape="296.80,260.40 303.20,260.40 303.64,258.18 304.20,257.40 304.98,256.84 305.98,256.51 307.20,256.40 307.20,243.60 304.98,243.16 304.20,242.60 303.64,241.82 303.31,240.82 303.20,239.60 296.80,239.60 296.36,241.82 295.80,242.60 295.02,243.16 294.02,243.49 292.80,243.60 292.80,256.40 295.02,256.84 295.80,257.40 296.36,258.18 296.69,259.18">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="AN" type="dead_end" x="300.00" y="500.00" incLanes="A-AN_0" intLanes="" shape="300.00,500.00 303.20,500.00 300.00,500.00"/>
    <junction id="AS" type="dead_end" x="300.00" y="0.00" incLanes="A-AS_0" intLanes="" shape="300.00,0.00 296.80,0.00 300.00,0.00"/>
    <junction id="B" type="traffic_light" x="480.00" y="250.00" incLanes="BN-B_0 C-B_0 C-B_1 BS-B_0 A-B_0 A-B_1" intLanes=":B_0_0 :B_1_0 :B_14_0 :B_3_0 :B_4_0 :B_4_1 :B_15_0 :B_7_0 :B_8_0 :B_16_0 :B_10_0 :B_11_0 :B_11_1 :B_17_0" shape="476.80,260.40 483.20,260.40 483.64,258.18 484.20,257.40 484.98,256.84 485.98,256.51 487.20,256.40 487.20,243.60 484.98,243.16 484.20,242.60 483.64,241.82 483.31,240.82 483.20,239.60 476.80,239.60 476.36,241.82 475.80,242.60 475.02,243.16 474.02,243.49 472.80,243.60 472.80,256.40 475.02,256.84 475.80,257.40 476.36,258.18 476.69,259.18">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="BN" type="dead_end" x="480.00" y="500.00" incLanes="B-BN_0" intLanes="" shape="480.00,500.00 483.20,500.00 480.00,500.00"/>
    <junction id="BS" type="dead_end" x="480.00" y="0.00" incLanes="B-BS_0" intLanes="" shape="480.00,0.00 476.80,0.00 480.00,0.00"/>
    <junction id="C" type="traffic_light" x="700.00" y="250.00" incLanes="CN-C_0 D-C_0 D-C_1 CS-C_0 B-C_0 B-C_1" intLanes=":C_0_0 :C_1_0 :C_14_0 :C_3_0 :C_4_0 :C_4_1 :C_15_0 :C_7_0 :C_8_0 :C_16_0 :C_10_0 :C_11_0 :C_11_1 :C_17_0" shape="696.80,260.40 703.20,260.40 703.64,258.18 704.20,257.40 704.98,256.84 705.98,256.51 707.20,256.40 707.20,243.60 704.98,243.16 704.20,242.60 703.64,241.82 703.31,240.82 703.20,239.60 696.80,239.60 696.36,241.82 695.80,242.60 695.02,243.16 694.02,243.49 692.80,243.60 692.80,256.40 695.02,256.84 695.80,257.40 696.36,258.18 696.69,259.18">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="CN" type="dead_end" x="700.00" y="500.00" incLanes="C-CN_0" intLanes="" shape="700.00,500.00 703.20,500.00 700.00,500.00"/>
    <junction id="CS" type="dead_end" x="700.00" y="0.00" incLanes="C-CS_0" intLanes="" shape="700.00,0.00 696.80,0.00 700.00,0.00"/>
    <junction id="D" type="traffic_light" x="860.00" y="250.00" incLanes="DN-D_0 E-D_0 E-D_1 DS-D_0 C-D_0 C-D_1" intLanes=":D_0_0 :D_1_0 :D_14_0 :D_3_0 :D_4_0 :D_4_1 :D_15_0 :D_7_0 :D_8_0 :D_16_0 :D_10_0 :D_11_0 :D_11_1 :D_17_0" shape="856.80,260.40 863.20,260.40 863.64,258.18 864.20,257.40 864.98,256.84 865.98,256.51 867.20,256.40 867.20,243.60 864.98,243.16 864.20,242.60 863.64,241.82 863.31,240.82 863.20,239.60 856.80,239.60 856.36,241.82 855.80,242.60 855.02,243.16 854.02,243.49 852.80,243.60 852.80,256.40 855.02,256.84 855.80,257.40 856.36,258.18 856.69,259.18">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="DN" type="dead_end" x="860.00" y="500.00" incLanes="D-DN_0" intLanes="" shape="860.00,500.00 863.20,500.00 860.00,500.00"/>
    <junction id="DS" type="dead_end" x="860.00" y="0.00" incLanes="D-DS_0" intLanes="" shape="860.00,0.00 856.80,0.00 860.00,0.00"/>
    <junction id="E" type="traffic_light" x="1100.00" y="250.00" incLanes="EN-E_0 East-E_0 East-E_1 ES-E_0 D-E_0 D-E_1" intLanes=":E_0_0 :E_1_0 :E_14_0 :E_3_0 :E_4_0 :E_4_1 :E_15_0 :E_7_0 :E_8_0 :E_16_0 :E_10_0 :E_11_0 :E_11_1 :E_17_0" shape="1096.80,260.40 1103.20,260.40 1103.64,258.18 1104.20,257.40 1104.98,256.84 1105.98,256.51 1107.20,256.40 1107.20,243.60 1104.98,243.16 1104.20,242.60 1103.64,241.82 1103.31,240.82 1103.20,239.60 1096.80,239.60 1096.36,241.82 1095.80,242.60 1095.02,243.16 1094.02,243.49 1092.80,243.60 1092.80,256.40 1095.02,256.84 1095.80,257.40 1096.36,258.18 1096.69,259.18">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="EN" type="dead_end" x="1100.00" y="500.00" incLanes="E-EN_0" intLanes="" shape="1100.00,500.00 1103.20,500.00 1100.00,500.00"/>
    <junction id="ES" type="dead_end" x="1100.00" y="0.00" incLanes="E-ES_0" intLanes="" shape="1100.00,0.00 1096.80,0.00 1100.00,0.00"/>
    <junction id="East" type="dead_end" x="1400.00" y="250.00" incLanes="E-East_0 E-East_1" intLanes="" shape="1400.00,250.00 1400.00,243.60 1400.00,250.00"/>
    <junction id="West" type="dead_end" x="0.00" y="250.00" incLanes="A-West_0 A-West_1" intLanes="" shape="0.00,250.00 0.00,256.40 0.00,250.00"/>

    <junction id=":A_14_0" type="internal" x="299.06" y="254.89" incLanes=":A_2_0 AS-A_0" intLanes=":A_4_0 :A_4_1 :A_6_0 :A_7_0 :A_8_0 :A_11_0 :A_11_1 :A_13_0"/>
    <junction id=":A_15_0" type="internal" x="303.56" y="250.89" incLanes=":A_6_0 West-A_0 West-A_1" intLanes=":A_1_0 :A_2_0 :A_8_0 :A_9_0 :A_10_0 :A_11_0 :A_11_1"/>
    <junction id=":A_16_0" type="internal" x="300.94" y="245.11" incLanes=":A_9_0 AN-A_0" intLanes=":A_0_0 :A_1_0 :A_4_0 :A_4_1 :A_6_0 :A_11_0 :A_11_1 :A_13_0"/>
    <junction id=":A_17_0" type="internal" x="296.44" y="249.11" incLanes=":A_13_0 B-A_0 B-A_1" intLanes=":A_1_0 :A_2_0 :A_3_0 :A_4_0 :A_4_1 :A_8_0 :A_9_0"/>
    <junction id=":B_14_0" type="internal" x="479.06" y="254.89" incLanes=":B_2_0 BS-B_0" intLanes=":B_4_0 :B_4_1 :B_6_0 :B_7_0 :B_8_0 :B_11_0 :B_11_1 :B_13_0"/>
    <junction id=":B_15_0" type="internal" x="483.56" y="250.89" incLanes=":B_6_0 A-B_0 A-B_1" intLanes=":B_1_0 :B_2_0 :B_8_0 :B_9_0 :B_10_0 :B_11_0 :B_11_1"/>
    <junction id=":B_16_0" type="internal" x="480.94" y="245.11" incLanes=":B_9_0 BN-B_0" intLanes=":B_0_0 :B_1_0 :B_4_0 :B_4_1 :B_6_0 :B_11_0 :B_11_1 :B_13_0"/>
    <junction id=":B_17_0" type="internal" x="476.44" y="249.11" incLanes=":B_13_0 C-B_0 C-B_1" intLanes=":B_1_0 :B_2_0 :B_3_0 :B_4_0 :B_4_1 :B_8_0 :B_9_0"/>
    <junction id=":C_14_0" type="internal" x="699.06" y="254.89" incLanes=":C_2_0 CS-C_0" intLanes=":C_4_0 :C_4_1 :C_6_0 :C_7_0 :C_8_0 :C_11_0 :C_11_1 :C_13_0"/>
    <junction id=":C_15_0" type="internal" x="703.56" y="250.89" incLanes=":C_6_0 B-C_0 B-C_1" intLanes=":C_1_0 :C_2_0 :C_8_0 :C_9_0 :C_10_0 :C_11_0 :C_11_1"/>
    <junction id=":C_16_0" type="internal" x="700.94" y="245.11" incLanes=":C_9_0 CN-C_0" intLanes=":C_0_0 :C_1_0 :C_4_0 :C_4_1 :C_6_0 :C_11_0 :C_11_1 :C_13_0"/>
    <junction id=":C_17_0" type="internal" x="696.44" y="249.11" incLanes=":C_13_0 D-C_0 D-C_1" intLanes=":C_1_0 :C_2_0 :C_3_0 :C_4_0 :C_4_1 :C_8_0 :C_9_0"/>
    <junction id=":D_14_0" type="internal" x="859.06" y="254.89" incLanes=":D_2_0 DS-D_0" intLanes=":D_4_0 :D_4_1 :D_6_0 :D_7_0 :D_8_0 :D_11_0 :D_11_1 :D_13_0"/>
    <junction id=":D_15_0" type="internal" x="863.56" y="250.89" incLanes=":D_6_0 C-D_0 C-D_1" intLanes=":D_1_0 :D_2_0 :D_8_0 :D_9_0 :D_10_0 :D_11_0 :D_11_1"/>
    <junction id=":D_16_0" type="internal" x="860.94" y="245.11" incLanes=":D_9_0 DN-D_0" intLanes=":D_0_0 :D_1_0 :D_4_0 :D_4_1 :D_6_0 :D_11_0 :D_11_1 :D_13_0"/>
    <junction id=":D_17_0" type="internal" x="856.44" y="249.11" incLanes=":D_13_0 E-D_0 E-D_1" intLanes=":D_1_0 :D_2_0 :D_3_0 :D_4_0 :D_4_1 :D_8_0 :D_9_0"/>
    <junction id=":E_14_0" type="internal" x="1099.06" y="254.89" incLanes=":E_2_0 ES-E_0" intLanes=":E_4_0 :E_4_1 :E_6_0 :E_7_0 :E_8_0 :E_11_0 :E_11_1 :E_13_0"/>
    <junction id=":E_15_0" type="internal" x="1103.56" y="250.89" incLanes=":E_6_0 D-E_0 D-E_1" intLanes=":E_1_0 :E_2_0 :E_8_0 :E_9_0 :E_10_0 :E_11_0 :E_11_1"/>
    <junction id=":E_16_0" type="internal" x="1100.94" y="245.11" incLanes=":E_9_0 EN-E_0" intLanes=":E_0_0 :E_1_0 :E_4_0 :E_4_1 :E_6_0 :E_11_0 :E_11_1 :E_13_0"/>
    <junction id=":E_17_0" type="internal" x="1096.44" y="249.11" incLanes=":E_13_0 East-E_0 East-E_1" intLanes=":E_1_0 :E_2_0 :E_3_0 :E_4_0 :E_4_1 :E_8_0 :E_9_0"/>

    <connection from="A-B" to="B-BS" fromLane="0" toLane="0" via=":B_10_0" tl="B" linkIndex="10" dir="r" state="O"/>
    <connection from="A-B" to="B-C" fromLane="0" toLane="0" via=":B_11_0" tl="B" linkIndex="11" dir="s" state="O"/>
    <connection from="A-B" to="B-C" fromLane="1" toLane="1" via=":B_11_1" tl="B" linkIndex="12" dir="s" state="O"/>
    <connection from="A-B" to="B-BN" fromLane="1" toLane="0" via=":B_13_0" tl="B" linkIndex="13" dir="l" state="o"/>
    <connection from="AN-A" to="A-West" fromLane="0" toLane="0" via=":A_0_0" tl="A" linkIndex="0" dir="r" state="o"/>
    <connection from="AN-A" to="A-AS" fromLane="0" toLane="0" via=":A_1_0" tl="A" linkIndex="1" dir="s" state="o"/>
    <connection from="AN-A" to="A-B" fromLane="0" toLane="1" via=":A_2_0" tl="A" linkIndex="2" dir="l" state="o"/>
    <connection from="AS-A" to="A-B" fromLane="0" toLane="0" via=":A_7_0" tl="A" linkIndex="7" dir="r" state="o"/>
    <connection from="AS-A" to="A-AN" fromLane="0" toLane="0" via=":A_8_0" tl="A" linkIndex="8" dir="s" state="o"/>
    <connection from="AS-A" to="A-West" fromLane="0" toLane="1" via=":A_9_0" tl="A" linkIndex="9" dir="l" state="o"/>
    <connection from="B-A" to="A-AN" fromLane="0" toLane="0" via=":A_3_0" tl="A" linkIndex="3" dir="r" state="O"/>
    <connection from="B-A" to="A-West" fromLane="0" toLane="0" via=":A_4_0" tl="A" linkIndex="4" dir="s" state="O"/>
    <connection from="B-A" to="A-West" fromLane="1" toLane="1" via=":A_4_1" tl="A" linkIndex="5" dir="s" state="O"/>
    <connection from="B-A" to="A-AS" fromLane="1" toLane="0" via=":A_6_0" tl="A" linkIndex="6" dir="l" state="o"/>
    <connection from="B-C" to="C-CS" fromLane="0" toLane="0" via=":C_10_0" tl="C" linkIndex="10" dir="r" state="O"/>
    <connection from="B-C" to="C-D" fromLane="0" toLane="0" via=":C_11_0" tl="C" linkIndex="11" dir="s" state="O"/>
    <connection from="B-C" to="C-D" fromLane="1" toLane="1" via=":C_11_1" tl="C" linkIndex="12" dir="s" state="O"/>
    <connection from="B-C" to="C-CN" fromLane="1" toLane="0" via=":C_13_0" tl="C" linkIndex="13" dir="l" state="o"/>
    <connection from="BN-B" to="B-A" fromLane="0" toLane="0" via=":B_0_0" tl="B" linkIndex="0" dir="r" state="o"/>
    <connection from="BN-B" to="B-BS" fromLane="0" toLane="0" via=":B_1_0" tl="B" linkIndex="1" dir="s" state="o"/>
    <connection from="BN-B" to="B-C" fromLane="0" toLane="1" via=":B_2_0" tl="B" linkIndex="2" dir="l" state="o"/>
    <connection from="BS-B" to="B-C" fromLane="0" toLane="0" via=":B_7_0" tl="B" linkIndex="7" dir="r" state="o"/>
    <connection from="BS-B" to="B-BN" fromLane="0" toLane="0" via=":B_8_0" tl="B" linkIndex="8" dir="s" state="o"/>
    <connection from="BS-B" to="B-A" fromLane="0" toLane="1" via=":B_9_0" tl="B" linkIndex="9" dir="l" state="o"/>
    <connection from="C-B" to="B-BN" fromLane="0" toLane="0" via=":B_3_0" tl="B" linkIndex="3" dir="r" state="O"/>
    <connection from="C-B" to="B-A" fromLane="0" toLane="0" via=":B_4_0" tl="B" linkIndex="4" dir="s" state="O"/>
    <connection from="C-B" to="B-A" fromLane="1" toLane="1" via=":B_4_1" tl="B" linkIndex="5" dir="s" state="O"/>
    <connection from="C-B" to="B-BS" fromLane="1" toLane="0" via=":B_6_0" tl="B" linkIndex="6" dir="l" state="o"/>
    <connection from="C-D" to="D-DS" fromLane="0" toLane="0" via=":D_10_0" tl="D" linkIndex="10" dir="r" state="O"/>
    <connection from="C-D" to="D-E" fromLane="0" toLane="0" via=":D_11_0" tl="D" linkIndex="11" dir="s" state="O"/>
    <connection from="C-D" to="D-E" fromLane="1" toLane="1" via=":D_11_1" tl="D" linkIndex="12" dir="s" state="O"/>
    <connection from="C-D" to="D-DN" fromLane="1" toLane="0" via=":D_13_0" tl="D" linkIndex="13" dir="l" state="o"/>
    <connection from="CN-C" to="C-B" fromLane="0" toLane="0" via=":C_0_0" tl="C" linkIndex="0" dir="r" state="o"/>
    <connection from="CN-C" to="C-CS" fromLane="0" toLane="0" via=":C_1_0" tl="C" linkIndex="1" dir="s" state="o"/>
    <connection from="CN-C" to="C-D" fromLane="0" toLane="1" via=":C_2_0" tl="C" linkIndex="2" dir="l" state="o"/>
    <connection from="CS-C" to="C-D" fromLane="0" toLane="0" via=":C_7_0" tl="C" linkIndex="7" dir="r" state="o"/>
    <connection from="CS-C" to="C-CN" fromLane="0" toLane="0" via=":C_8_0" tl="C" linkIndex="8" dir="s" state="o"/>
    <connection from="CS-C" to="C-B" fromLane="0" toLane="1" via=":C_9_0" tl="C" linkIndex="9" dir="l" state="o"/>
    <connection from="D-C" to="C-CN" fromLane="0" toLane="0" via=":C_3_0" tl="C" linkIndex="3" dir="r" state="O"/>
    <connection from="D-C" to="C-B" fromLane="0" toLane="0" via=":C_4_0" tl="C" linkIndex="4" dir="s" state="O"/>
    <connection from="D-C" to="C-B" fromLane="1" toLane="1" via=":C_4_1" tl="C" linkIndex="5" dir="s" state="O"/>
    <connection from="D-C" to="C-CS" fromLane="1" toLane="0" via=":C_6_0" tl="C" linkIndex="6" dir="l" state="o"/>
    <connection from="D-E" to="E-ES" fromLane="0" toLane="0" via=":E_10_0" tl="E" linkIndex="10" dir="r" state="O"/>
    <connection from="D-E" to="E-East" fromLane="0" toLane="0" via=":E_11_0" tl="E" linkIndex="11" dir="s" state="O"/>
    <connection from="D-E" to="E-East" fromLane="1" toLane="1" via=":E_11_1" tl="E" linkIndex="12" dir="s" state="O"/>
    <connection from="D-E" to="E-EN" fromLane="1" toLane="0" via=":E_13_0" tl="E" linkIndex="13" dir="l" state="o"/>
    <connection from="DN-D" to="D-C" fromLane="0" toLane="0" via=":D_0_0" tl="D" linkIndex="0" dir="r" state="o"/>
    <connection from="DN-D" to="D-DS" fromLane="0" toLane="0" via=":D_1_0" tl="D" linkIndex="1" dir="s" state="o"/>
    <connection from="DN-D" to="D-E" fromLane="0" toLane="1" via=":D_2_0" tl="D" linkIndex="2" dir="l" state="o"/>
    <connection from="DS-D" to="D-E" fromLane="0" toLane="0" via=":D_7_0" tl="D" linkIndex="7" dir="r" state="o"/>
    <connection from="DS-D" to="D-DN" fromLane="0" toLane="0" via=":D_8_0" tl="D" linkIndex="8" dir="s" state="o"/>
    <connection from="DS-D" to="D-C" fromLane="0" toLane="1" via=":D_9_0" tl="D" linkIndex="9" dir="l" state="o"/>
    <connection from="E-D" to="D-DN" fromLane="0" toLane="0" via=":D_3_0" tl="D" linkIndex="3" dir="r" state="O"/>
    <connection from="E-D" to="D-C" fromLane="0" toLane="0" via=":D_4_0" tl="D" linkIndex="4" dir="s" state="O"/>
    <connection from="E-D" to="D-C" fromLane="1" toLane="1" via=":D_4_1" tl="D" linkIndex="5" dir="s" state="O"/>
    <connection from="E-D" to="D-DS" fromLane="1" toLane="0" via=":D_6_0" tl="D" linkIndex="6" dir="l" state="o"/>
    <connection from="EN-E" to="E-D" fromLane="0" toLane="0" via=":E_0_0" tl="E" linkIndex="0" dir="r" state="o"/>
    <connection from="EN-E" to="E-ES" fromLane="0" toLane="0" via=":E_1_0" tl="E" linkIndex="1" dir="s" state="o"/>
    <connection from="EN-E" to="E-East" fromLane="0" toLane="1" via=":E_2_0" tl="E" linkIndex="2" dir="l" state="o"/>
    <connection from="ES-E" to="E-East" fromLane="0" toLane="0" via=":E_7_0" tl="E" linkIndex="7" dir="r" state="o"/>
    <connection from="ES-E" to="E-EN" fromLane="0" toLane="0" via=":E_8_0" tl="E" linkIndex="8" dir="s" state="o"/>
    <connection from="ES-E" to="E-D" fromLane="0" toLane="1" via=":E_9_0" tl="E" linkIndex="9" dir="l" state="o"/>
    <connection from="East-E" to="E-EN" fromLane="0" toLane="0" via=":E_3_0" tl="E" linkIndex="3" dir="r" state="O"/>
    <connection from="East-E" to="E-D" fromLane="0" toLane="0" via=":E_4_0" tl="E" linkIndex="4" dir="s" state="O"/>
    <connection from="East-E" to="E-D" fromLane="1" toLane="1" via=":E_4_1" tl="E" linkIndex="5" dir="s" state="O"/>
    <connection from="East-E" to="E-ES" fromLane="1" toLane="0" via=":E_6_0" tl="E" linkIndex="6" dir="l" state="o"/>
    <connection from="West-A" to="A-AS" fromLane="0" toLane="0" via=":A_10_0" tl="A" linkIndex="10" dir="r" state="O"/>
    <connection from="West-A" to="A-B" fromLane="0" toLane="0" via=":A_11_0" tl="A" linkIndex="11" dir="s" state="O"/>
    <connection from="West-A" to="A-B" fromLane="1" toLane="1" via=":A_11_1" tl="A" linkIndex="12" dir="s" state="O"/>
    <connection from="West-A" to="A-AN" fromLane="1" toLane="0" via=":A_13_0" tl="A" linkIndex="13" dir="l" state="o"/>

    <connection from=":A_0" to="A-West" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_1" to="A-AS" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_2" to="A-B" fromLane="0" toLane="1" via=":A_14_0" dir="l" state="m"/>
    <connection from=":A_14" to="A-B" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A_3" to="A-AN" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_4" to="A-West" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_4" to="A-West" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_6" to="A-AS" fromLane="0" toLane="0" via=":A_15_0" dir="l" state="m"/>
    <connection from=":A_15" to="A-AS" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A_7" to="A-B" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_8" to="A-AN" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_9" to="A-West" fromLane="0" toLane="1" via=":A_16_0" dir="l" state="m"/>
    <connection from=":A_16" to="A-West" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A_10" to="A-AS" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_11" to="A-B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_11" to="A-B" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_13" to="A-AN" fromLane="0" toLane="0" via=":A_17_0" dir="l" state="m"/>
    <connection from=":A_17" to="A-AN" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B_0" to="B-A" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_1" to="B-BS" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_2" to="B-C" fromLane="0" toLane="1" via=":B_14_0" dir="l" state="m"/>
    <connection from=":B_14" to="B-C" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_3" to="B-BN" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_4" to="B-A" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_4" to="B-A" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_6" to="B-BS" fromLane="0" toLane="0" via=":B_15_0" dir="l" state="m"/>
    <connection from=":B_15" to="B-BS" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B_7" to="B-C" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_8" to="B-BN" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_9" to="B-A" fromLane="0" toLane="1" via=":B_16_0" dir="l" state="m"/>
    <connection from=":B_16" to="B-A" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_10" to="B-BS" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_11" to="B-C" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_11" to="B-C" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_13" to="B-BN" fromLane="0" toLane="0" via=":B_17_0" dir="l" state="m"/>
    <connection from=":B_17" to="B-BN" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C_0" to="C-B" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_1" to="C-CS" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_2" to="C-D" fromLane="0" toLane="1" via=":C_14_0" dir="l" state="m"/>
    <connection from=":C_14" to="C-D" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_3" to="C-CN" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_4" to="C-B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_4" to="C-B" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_6" to="C-CS" fromLane="0" toLane="0" via=":C_15_0" dir="l" state="m"/>
    <connection from=":C_15" to="C-CS" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C_7" to="C-D" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_8" to="C-CN" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_9" to="C-B" fromLane="0" toLane="1" via=":C_16_0" dir="l" state="m"/>
    <connection from=":C_16" to="C-B" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_10" to="C-CS" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_11" to="C-D" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_11" to="C-D" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_13" to="C-CN" fromLane="0" toLane="0" via=":C_17_0" dir="l" state="m"/>
    <connection from=":C_17" to="C-CN" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":D_0" to="D-C" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_1" to="D-DS" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_2" to="D-E" fromLane="0" toLane="1" via=":D_14_0" dir="l" state="m"/>
    <connection from=":D_14" to="D-E" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":D_3" to="D-DN" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_4" to="D-C" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_4" to="D-C" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D_6" to="D-DS" fromLane="0" toLane="0" via=":D_15_0" dir="l" state="m"/>
    <connection from=":D_15" to="D-DS" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":D_7" to="D-E" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_8" to="D-DN" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_9" to="D-C" fromLane="0" toLane="1" via=":D_16_0" dir="l" state="m"/>
    <connection from=":D_16" to="D-C" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":D_10" to="D-DS" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_11" to="D-E" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_11" to="D-E" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D_13" to="D-DN" fromLane="0" toLane="0" via=":D_17_0" dir="l" state="m"/>
    <connection from=":D_17" to="D-DN" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":E_0" to="E-D" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":E_1" to="E-ES" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E_2" to="E-East" fromLane="0" toLane="1" via=":E_14_0" dir="l" state="m"/>
    <connection from=":E_14" to="E-East" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":E_3" to="E-EN" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":E_4" to="E-D" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E_4" to="E-D" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":E_6" to="E-ES" fromLane="0" toLane="0" via=":E_15_0" dir="l" state="m"/>
    <connection from=":E_15" to="E-ES" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":E_7" to="E-East" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":E_8" to="E-EN" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E_9" to="E-D" fromLane="0" toLane="1" via=":E_16_0" dir="l" state="m"/>
    <connection from=":E_16" to="E-D" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":E_10" to="E-ES" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":E_11" to="E-East" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E_11" to="E-East" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":E_13" to="E-EN" fromLane="0" toLane="0" via=":E_17_0" dir="l" state="m"/>
    <connection from=":E_17" to="E-EN" fromLane="0" toLane="0" dir="l" state="M"/>

</net>
