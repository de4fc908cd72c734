<nodes>
    <node id="West" x="-300" y="0"/>
    <node id="East" x="1100" y="0"/>
    <node id="A" x="0" y="0" type="traffic_light"/>
    <node id="AN" x="0" y="250"/>
    <node id="AS" x="0" y="-250"/>
    <node id="B" x="180" y="0" type="traffic_light"/>
    <node id="BN" x="180" y="250"/>
    <node id="BS" x="180" y="-250"/>
    <node id="C" x="400" y="0" type="traffic_light"/>
    <node id="CN" x="400" y="250"/>
    <node id="CS" x="400" y="-250"/>
    <node id="D" x="560" y="0" type="traffic_light"/>
    <node id="DN" x="560" y="250"/>
    <node id="DS" x="560" y="-250"/>
    <node id="E" x="800" y="0" type="traffic_light"/>
    <node id="EN" x="800" y="250"/>
    <node id="ES" x="800" y="-250"/>
</nodes>
