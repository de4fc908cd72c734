<routes>
    <flow id="West_East" from="West-A" to="B-East" end="3600" period="exp(0.1500)" departLane="best" departSpeed="max"/>
    <flow id="East_West" from="East-B" to="A-West" end="3600" period="exp(0.1300)" departLane="best" departSpeed="max"/>
    <flow id="AN_AS" from="AN-A" to="A-AS" end="3600" period="exp(0.0700)" departLane="best" departSpeed="max"/>
    <flow id="AS_AN" from="AS-A" to="A-AN" end="3600" period="exp(0.0700)" departLane="best" departSpeed="max"/>
    <flow id="AS_East" from="AS-A" to="B-East" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
    <flow id="AN_West" from="AN-A" to="A-West" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
    <flow id="West_AS" from="West-A" to="A-AS" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
    <flow id="East_AN" from="East-B" to="A-AN" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
    <flow id="BN_BS" from="BN-B" to="B-BS" end="3600" period="exp(0.0700)" departLane="best" departSpeed="max"/>
    <flow id="BS_BN" from="BS-B" to="B-BN" end="3600" period="exp(0.0700)" departLane="best" departSpeed="max"/>
    <flow id="BS_East" from="BS-B" to="B-East" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
    <flow id="BN_West" from="BN-B" to="A-West" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
    <flow id="West_BS" from="West-A" to="B-BS" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
    <flow id="East_BN" from="East-B" to="B-BN" end="3600" period="exp(0.0100)" departLane="best" departSpeed="max"/>
</routes>
