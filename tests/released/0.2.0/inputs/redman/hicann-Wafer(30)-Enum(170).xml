<?xml version="1.0"?><!DOCTYPE boost_serialization>
<!-- Written for these tests, in the form of redman's files: one defective circuit and one analog output. -->
<boost_serialization><data><px><Lists>
<neurons><px><selection><count>1</count><item><x><value>5</value></x><y><value>1</value></y></item></selection></px></neurons>
<analogs><px><selection><count>1</count><item><value>1</value></item></selection></px></analogs>
</Lists></px></data></boost_serialization>
