<edges>
    <edge id="N-C" from="N" to="C" numLanes="2" speed="13.89" priority="2" disallow="tram"/>
    <edge id="C-N" from="C" to="N" numLanes="2" speed="13.89" priority="2" disallow="tram"/>
    <edge id="S-C" from="S" to="C" numLanes="2" speed="13.89" priority="2" disallow="tram"/>
    <edge id="C-S" from="C" to="S" numLanes="2" speed="13.89" priority="2" disallow="tram"/>
    <edge id="W-C" from="W" to="C" numLanes="2" speed="13.89" priority="1">
        <lane index="0" disallow="tram"/>
        <lane index="1" allow="tram"/>
    </edge>
    <edge id="C-W" from="C" to="W" numLanes="2" speed="13.89" priority="1">
        <lane index="0" disallow="tram"/>
        <lane index="1" allow="tram"/>
    </edge>
    <edge id="E-C" from="E" to="C" numLanes="2" speed="13.89" priority="1">
        <lane index="0" disallow="tram"/>
        <lane index="1" allow="tram"/>
    </edge>
    <edge id="C-E" from="C" to="E" numLanes="2" speed="13.89" priority="1">
        <lane index="0" disallow="tram"/>
        <lane index="1" allow="tram"/>
    </edge>
</edges>
