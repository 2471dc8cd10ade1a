//! Typed access to the design parameters of the specs.
//!
//! The specs' own structs stay private, so that they are free to change. Each parameter here has a
//! method that reads it and one that returns a changed copy.

use super::{ChipKind, Hardware, ProcessorSpec, Spec, SpikeySpec, WaferSpec};
use crate::error::{Error, Result};

/// The type in which a spec keeps a parameter whose public type is `Public`.
trait Stored<Public>: Sized {
    /// Fails with the values that the type has room for.
    fn store(value: Public) -> std::result::Result<Self, String>;
    fn load(self) -> Public;
}

impl Stored<f64> for f64 {
    fn store(value: f64) -> std::result::Result<Self, String> {
        if value.is_finite() { Ok(value) } else { Err("finite values".to_owned()) }
    }

    fn load(self) -> f64 {
        self
    }
}

impl Stored<bool> for bool {
    fn store(value: bool) -> std::result::Result<Self, String> {
        Ok(value)
    }

    fn load(self) -> bool {
        self
    }
}

macro_rules! whole_numbers {
    ($($type:ty),+) => {$(
        impl Stored<u32> for $type {
            fn store(value: u32) -> std::result::Result<Self, String> {
                Self::try_from(value).map_err(|_| format!("no values above {}", Self::MAX))
            }

            fn load(self) -> u32 {
                self.try_into().unwrap_or(u32::MAX)
            }
        }
    )+};
}

whole_numbers!(u8, u16, u32, usize);

fn out_of_range(path: &str, allowed: &str) -> Error {
    Error::new(format!("out of range; allowed are {allowed}")).in_field(path)
}

/// Each line gives the two methods' names, the public type, and the path in the spec's file.
macro_rules! parameters {
    ($spec:ident, $fault:expr; $(
        $(#[$doc:meta])+
        $get:ident, $with:ident: $type:ty = $first:ident $(.$rest:ident)*;
    )+) => {
        impl $spec {
            fn checked(self) -> Result<Self> {
                match self.0.check().map_err($fault) {
                    Ok(()) => Ok(self),
                    Err((path, allowed)) => Err(out_of_range(path, allowed)),
                }
            }

            $(
                $(#[$doc])+
                pub fn $get(&self) -> $type {
                    self.0.$first$(.$rest)*.load()
                }

                #[doc = concat!(
                    "Returns a copy with another [`", stringify!($get), "`](Self::", stringify!($get),
                    "), which a file calls `", stringify!($first) $(, ".", stringify!($rest))*,
                    "`. A value that a file may not hold is an error."
                )]
                pub fn $with(&self, value: $type) -> Result<Self> {
                    let path = concat!(stringify!($first) $(, ".", stringify!($rest))*);
                    let mut changed = self.clone();
                    changed.0.$first$(.$rest)* =
                        Stored::store(value).map_err(|allowed| out_of_range(path, &allowed))?;
                    changed.checked()
                }
            )+
        }
    };
}

parameters! {
    Spec, |fault| (fault.path, fault.allowed);

    /// The number of bits of a synapse's weight.
    weight_bits, with_weight_bits: u32 = synapses.weight_bits;
    /// The number of PLL cycles in one cycle of the current stimulus.
    slow_clock_divider, with_slow_clock_divider: u32 = slow_clock_divider;
    /// The number of PLL cycles in one cycle of the update controller.
    controller_clock_divider, with_controller_clock_divider: u32 = controller_clock_divider;
    /// The controller cycles that opening a row takes, besides its delays.
    open_cycles, with_open_cycles: u32 = controller.costs.open;
    /// The controller cycles that reading a column set takes, besides its delay.
    read_cycles, with_read_cycles: u32 = controller.costs.read;
    /// The controller cycles that writing a column set takes, besides its delay.
    write_cycles, with_write_cycles: u32 = controller.costs.write;
    /// The controller cycles that resetting a column set's capacitors takes, besides its delay.
    reset_cycles, with_reset_cycles: u32 = controller.costs.reset;
    /// The controller cycles that closing a row takes.
    close_cycles, with_close_cycles: u32 = controller.costs.close;
    /// The controller cycles that an access to the driver memory takes, besides its delays.
    driver_access_cycles, with_driver_access_cycles: u32 = controller.costs.driver_access;
    /// The precharge delay in the controller's register CFGREG at the start, in controller cycles.
    precharge_delay, with_precharge_delay: u32 = controller.delays.precharge;
    /// The enable delay in the controller's register CFGREG at the start, in controller cycles.
    enable_delay, with_enable_delay: u32 = controller.delays.enable;
    /// The output delay in the controller's register CFGREG at the start, in controller cycles.
    output_delay, with_output_delay: u32 = controller.delays.output;
    /// The write delay in the controller's register CFGREG at the start, in controller cycles.
    write_delay, with_write_delay: u32 = controller.delays.write;
    /// The charge at which a correlation capacitor is full under `saturation`, in spike pairs of
    /// zero interval.
    sensor_maximum, with_sensor_maximum: f64 = sensors.maximum;
    /// The relative spread between the two sensors of a synapse under `sensor_mismatch`.
    sensor_mismatch_within, with_sensor_mismatch_within: f64 = sensors.mismatch_within;
    /// The relative spread between the sensors of different synapses under `sensor_mismatch`.
    sensor_mismatch_between, with_sensor_mismatch_between: f64 = sensors.mismatch_between;
    /// The time constant with which the correlation capacitors leak under `drift`, in µs of
    /// hardware time. If it is negative, they drift up to their maximum.
    sensor_drift_tau_us, with_sensor_drift_tau_us: f64 = sensors.drift_tau_us;
    /// The standard deviation of a comparison under `readout_noise`, in spike pairs of zero interval.
    sensor_readout_noise, with_sensor_readout_noise: f64 = sensors.readout_noise;
    /// The PLL cycles that an event takes from an output merger to the drivers.
    wire_cycles, with_wire_cycles: u32 = bus.wire_cycles;
    /// The most synapse drivers that may be chained to hear one bus.
    longest_chain, with_longest_chain: u32 = bus.longest_chain;
    /// Whether a random generator sends address 0, whatever address it is given.
    random_generators_send_zero, with_random_generators_send_zero: bool =
        bus.random_generators_send_zero;
}

parameters! {
    ProcessorSpec, |fault| fault;

    /// The hardware frequency of the processor's clock, in MHz.
    clock_mhz, with_clock_mhz: f64 = clock_mhz;
    /// The size in bytes of the processor's memory, which code and data share.
    memory_bytes, with_memory_bytes: u32 = memory_bytes;
    /// The number of lines of the instruction cache.
    cache_lines, with_cache_lines: u32 = cache.lines;
    /// The number of instructions in a line of the cache.
    cache_line_words, with_cache_line_words: u32 = cache.line_words;
    /// The number of branches that the predictor remembers.
    predictor_entries, with_predictor_entries: u32 = predictor_entries;
    /// The controller cycles that the array takes to evaluate capacitors for the processor.
    evaluate_cycles, with_evaluate_cycles: u32 = array.evaluate_cycles;
    /// The controller cycles that the array takes for the processor's sample operation.
    sample_cycles, with_sample_cycles: u32 = array.sample_cycles;
}

parameters! {
    WaferSpec, |fault| fault;

    /// The hardware time that an event takes to cross a border between chips, in ns.
    hop_ns, with_hop_ns: f64 = hop_ns;
    /// The most crossbar switches that may be closed on one chip's stretch of a bus.
    crossbar_switches_per_bus, with_crossbar_switches_per_bus: u32 = crossbar_switches_per_bus;
    /// The most synapse switches that may be closed on one chip's stretch of a bus.
    synapse_switches_per_bus, with_synapse_switches_per_bus: u32 = synapse_switches_per_bus;
    /// The PLL cycles from one locking event to the next.
    locking_cycles, with_locking_cycles: u32 = locking_cycles;
    /// The FPGA cycles of 8 ns by which an event is played ahead of its time. For more than 500,
    /// set [`dnc_memory`](Self::dnc_memory) first.
    link_lead_cycles, with_link_lead_cycles: u32 = link.lead_cycles;
    /// The most events that the FPGA plays as one group.
    link_longest_group, with_link_longest_group: u32 = link.longest_group;
    /// The FPGA cycles between two groups of events.
    link_group_gap_cycles, with_link_group_gap_cycles: u32 = link.group_gap_cycles;
    /// The ticks of 4 ns that one event takes on the link to a chip.
    link_inward_ticks, with_link_inward_ticks: u32 = link.inward_ticks;
    /// The ticks of 4 ns that two events take on the link from a chip.
    link_outward_ticks, with_link_outward_ticks: u32 = link.outward_ticks;
    /// The number of events that can wait to be sent over a link.
    link_send_buffer, with_link_send_buffer: u32 = link.send_buffer;
    /// The number of events that can wait in a chip for their time.
    link_release_buffer, with_link_release_buffer: u32 = link.release_buffer;
    /// The number of events that a digital network chip (DNC) holds for each link, or 0 if the
    /// wafer has no DNCs.
    dnc_memory, with_dnc_memory: u32 = link.dnc_memory;
}

parameters! {
    SpikeySpec, |fault| (fault.path, fault.allowed);

    /// Biological time divided by hardware time.
    speed_up, with_speed_up: f64 = speed_up;
    /// The hardware frequency of the event clock, in MHz.
    event_clock_mhz, with_event_clock_mhz: f64 = event_clock_mhz;
    /// Whether the left half of the chip can be used.
    left_block_works, with_left_block_works: bool = left_block_works;
    /// The cycles of the event clock that the controller takes for a row.
    row_cycles, with_row_cycles: u32 = controller.row_cycles;
    /// The cycles of the event clock that the host allows the controller for a row.
    allowed_row_cycles, with_allowed_row_cycles: u32 = controller.allowed_row_cycles;
    /// The charge at which a correlation capacitor is full under `saturation`, in spike pairs of
    /// zero interval.
    sensor_maximum, with_sensor_maximum: f64 = sensors.maximum;
    /// The cycles of the event clock by which the host sends an event ahead of its time.
    link_lead_cycles, with_link_lead_cycles: u32 = link.lead_cycles;
    /// The number of events that an input FIFO holds.
    input_fifo, with_input_fifo: u32 = link.input_fifo;
    /// The number of events that an output FIFO holds.
    output_fifo, with_output_fifo: u32 = link.output_fifo;
}

impl SpikeySpec {
    /// Returns the built-in spec of one version of Spikey. Fails for [`ChipKind::Hicann`].
    ///
    /// ```
    /// use vwafer::config::{ChipKind, Hardware, SpikeySpec};
    ///
    /// let repaired = SpikeySpec::of(ChipKind::SpikeyV4)?.with_left_block_works(true)?;
    /// let hardware = Hardware::default().chip(ChipKind::SpikeyV4).spikey(repaired);
    /// # Ok::<(), vwafer::Error>(())
    /// ```
    pub fn of(chip: ChipKind) -> Result<Self> {
        let spec = Hardware::default().chip(chip).spikey_spec();
        spec.ok_or_else(|| Error::new("this is no Spikey; a HICANN has a `Spec`").in_field("chip"))
    }
}
