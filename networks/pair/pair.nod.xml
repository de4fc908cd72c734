<nodes>
    <node id="West" x="-300" y="0"/>
    <node id="East" x="360" y="0"/>
    <node id="A" x="0" y="0" type="traffic_light"/>
    <node id="AN" x="0" y="250"/>
    <node id="AS" x="0" y="-250"/>
    <node id="B" x="60" y="0" type="traffic_light"/>
    <node id="BN" x="60" y="250"/>
    <node id="BS" x="60" y="-250"/>
</nodes>
