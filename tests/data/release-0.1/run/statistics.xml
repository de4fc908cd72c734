<?xml version="1.0" encoding="UTF-8"?>

<statistics xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/statistic_file.xsd">
    <performance clockBegin="1798040931.39" clockEnd="1798040931.82" clockDuration="0.43" traciDuration="0.00" realTimeFactor="141.18" vehicleUpdatesPerSecond="2021.18" personUpdatesPerSecond="0.00" begin="0.00" end="60.00" duration="60.00"/>
    <vehicles loaded="28" inserted="28" running="22" waiting="0"/>
    <teleports total="0" jam="0" yield="0" wrongLane="0"/>
    <safety collisions="0" emergencyStops="0" emergencyBraking="0"/>
    <persons loaded="0" running="0" jammed="0"/>
    <personTeleports total="0" abortWait="0" wrongDest="0"/>
    <vehicleTripStatistics count="28" routeLength="359.31" speed="11.46" duration="30.68" waitingTime="1.18" timeLoss="3.29" departDelay="0.47" departDelayWaiting="0.00" totalTravelTime="859.00" totalDepartDelay="13.21"/>
    <pedestrianStatistics number="0" routeLength="0.00" duration="0.00" timeLoss="0.00"/>
    <rideStatistics number="0"/>
    <transportStatistics number="0"/>
</statistics>
