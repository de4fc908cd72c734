<edges>
    <edge id="West-A" from="West" to="A" numLanes="1" speed="13.89" priority="1"/>
    <edge id="A-West" from="A" to="West" numLanes="1" speed="13.89" priority="1"/>
    <edge id="A-B" from="A" to="B" numLanes="1" speed="13.89" priority="1"/>
    <edge id="B-A" from="B" to="A" numLanes="1" speed="13.89" priority="1"/>
    <edge id="B-East" from="B" to="East" numLanes="1" speed="13.89" priority="1"/>
    <edge id="East-B" from="East" to="B" numLanes="1" speed="13.89" priority="1"/>
    <edge id="AN-A" from="AN" to="A" numLanes="1" speed="13.89" priority="1"/>
    <edge id="A-AN" from="A" to="AN" numLanes="1" speed="13.89" priority="1"/>
    <edge id="AS-A" from="AS" to="A" numLanes="1" speed="13.89" priority="1"/>
    <edge id="A-AS" from="A" to="AS" numLanes="1" speed="13.89" priority="1"/>
    <edge id="BN-B" from="BN" to="B" numLanes="1" speed="13.89" priority="1"/>
    <edge id="B-BN" from="B" to="BN" numLanes="1" speed="13.89" priority="1"/>
    <edge id="BS-B" from="BS" to="B" numLanes="1" speed="13.89" priority="1"/>
    <edge id="B-BS" from="B" to="BS" numLanes="1" speed="13.89" priority="1"/>
</edges>
