<?xml version='1.0' encoding='utf-8'?>
<additional>
  <!-- Loops placed by sumo-lookahead, format 1 -->
  <inductionLoop id="lookahead:E-C_0@289" lane="E-C_0" pos="288.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:E-C_1@289" lane="E-C_1" pos="288.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:N-C_0@286" lane="N-C_0" pos="285.60" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:S-C_0@286" lane="S-C_0" pos="285.60" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:W-C_0@289" lane="W-C_0" pos="288.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:W-C_1@289" lane="W-C_1" pos="288.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:E-C_0@263" lane="E-C_0" pos="262.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:E-C_1@263" lane="E-C_1" pos="262.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:E-C_0@218" lane="E-C_0" pos="217.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:E-C_1@218" lane="E-C_1" pos="217.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:E-C_0@143" lane="E-C_0" pos="142.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:E-C_1@143" lane="E-C_1" pos="142.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:N-C_0@260" lane="N-C_0" pos="259.60" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:N-C_0@215" lane="N-C_0" pos="214.60" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:N-C_0@140" lane="N-C_0" pos="139.60" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:S-C_0@260" lane="S-C_0" pos="259.60" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:S-C_0@215" lane="S-C_0" pos="214.60" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:S-C_0@140" lane="S-C_0" pos="139.60" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:W-C_0@263" lane="W-C_0" pos="262.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:W-C_1@263" lane="W-C_1" pos="262.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:W-C_0@218" lane="W-C_0" pos="217.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:W-C_1@218" lane="W-C_1" pos="217.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:W-C_0@143" lane="W-C_0" pos="142.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
  <inductionLoop id="lookahead:W-C_1@143" lane="W-C_1" pos="142.80" length="3.00" friendlyPos="true" period="10" file="NUL" />
</additional>