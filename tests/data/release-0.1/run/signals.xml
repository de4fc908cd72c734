<?xml version="1.0" encoding="UTF-8"?>

<tlsStates xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tlsstates_file.xsd">
    <tlsState time="0.00" id="C" programID="online" phase="0" state="rrrGGGgrrrGGGg"/>
    <tlsState time="48.00" id="C" programID="online" phase="0" state="rrryyyyrrryyyy"/>
    <tlsState time="51.00" id="C" programID="online" phase="0" state="GGgrrrrGGgrrrr"/>
    <tlsState time="56.00" id="C" programID="online" phase="0" state="yyyrrrryyyrrrr"/>
    <tlsState time="59.00" id="C" programID="online" phase="0" state="rrrGGGgrrrGGGg"/>
</tlsStates>
