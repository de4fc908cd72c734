<additional>
    <busStop id="platform" lane="W-C_1" startPos="195" endPos="230"/>
</additional>
