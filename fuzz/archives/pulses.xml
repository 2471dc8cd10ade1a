<boost_serialization><wafer><fpgas><item><px>
<coordinate><value>5</value></coordinate>
<received_pulses><item><pulse_address><label>9</label></pulse_address><time>25</time></item></received_pulses>
</px></item></fpgas></wafer></boost_serialization>
