//! The typed design parameters agree with the files.

use crate::*;
use vwafer::config::{ChipKind, ProcessorSpec, Spec, SpikeySpec, WaferSpec};

/// Holds each method against the path that `Experiment::set` takes.
macro_rules! agree {
    ($part:literal, $start:expr, $of:expr; $($get:ident $with:ident $path:literal $value:literal),+) => {$(
        let mut from_text = experiment(if $part == "spikey" { "hardware: (chip: SpikeyV5)" } else { "" });
        from_text.set(concat!("hardware.", $part, ".", $path), stringify!($value)).unwrap();
        let typed = $start.$with($value).unwrap();
        assert_ne!($start.$get(), $value, $path);
        assert_eq!(typed.$get(), $value, $path);
        assert_eq!(typed, $of(from_text.hardware), $path);
    )+};
}

#[test]
fn each_method_reaches_the_field_of_its_name() {
    use vwafer::config::Hardware;
    agree! { "spec", Spec::default(), |hardware: Hardware| hardware.spec;
        weight_bits with_weight_bits "synapses.weight_bits" 6,
        slow_clock_divider with_slow_clock_divider "slow_clock_divider" 2,
        controller_clock_divider with_controller_clock_divider "controller_clock_divider" 2,
        open_cycles with_open_cycles "controller.costs.open" 9,
        read_cycles with_read_cycles "controller.costs.read" 9,
        write_cycles with_write_cycles "controller.costs.write" 9,
        reset_cycles with_reset_cycles "controller.costs.reset" 9,
        close_cycles with_close_cycles "controller.costs.close" 9,
        precharge_delay with_precharge_delay "controller.delays.precharge" 1,
        enable_delay with_enable_delay "controller.delays.enable" 1,
        output_delay with_output_delay "controller.delays.output" 1,
        write_delay with_write_delay "controller.delays.write" 1,
        sensor_maximum with_sensor_maximum "sensors.maximum" 40.0,
        sensor_mismatch_within with_sensor_mismatch_within "sensors.mismatch_within" 0.5,
        sensor_mismatch_between with_sensor_mismatch_between "sensors.mismatch_between" 0.5,
        wire_cycles with_wire_cycles "bus.wire_cycles" 5
    }
    agree! { "processor", ProcessorSpec::default(), |hardware: Hardware| hardware.processor;
        clock_mhz with_clock_mhz "clock_mhz" 500.0,
        cache_lines with_cache_lines "cache.lines" 8,
        cache_line_words with_cache_line_words "cache.line_words" 8,
        predictor_entries with_predictor_entries "predictor_entries" 4
    }
    agree! { "wafer", WaferSpec::default(), |hardware: Hardware| hardware.wafer;
        link_inward_ticks with_link_inward_ticks "link.inward_ticks" 7,
        link_outward_ticks with_link_outward_ticks "link.outward_ticks" 7,
        link_send_buffer with_link_send_buffer "link.send_buffer" 7,
        link_release_buffer with_link_release_buffer "link.release_buffer" 7
    }
    agree! { "spikey", SpikeySpec::default(), |hardware: Hardware| hardware.spikey.unwrap();
        input_fifo with_input_fifo "link.input_fifo" 8,
        output_fifo with_output_fifo "link.output_fifo" 8,
        left_block_works with_left_block_works "left_block_works" false
    }
}

#[test]
fn a_bad_value_is_refused_in_the_words_of_a_file() {
    let from_text = changed(experiment(""), &[("hardware.spec.synapses.weight_bits", "17")]);
    let typed = Spec::default().with_weight_bits(17).unwrap_err();
    assert_eq!(typed.message(), Simulation::new(&from_text).unwrap_err().message());
    assert_eq!(typed.field(), Some("synapses.weight_bits"));

    assert_says(Spec::default().with_write_delay(258).unwrap_err(), "controller.delays.write");
    assert_says(Spec::default().with_sensor_maximum(f64::INFINITY).unwrap_err(), "finite");
    assert_says(ProcessorSpec::default().with_cache_lines(3).unwrap_err(), "powers of two");
    assert_says(SpikeySpec::default().with_speed_up(0.0).unwrap_err(), "speed_up");
    assert_says(WaferSpec::default().with_link_lead_cycles(600).unwrap_err(), "with a DNC");
    assert!(WaferSpec::default().with_dnc_memory(64).unwrap().with_link_lead_cycles(600).is_ok());
}

#[test]
fn each_spikey_has_its_own_spec() {
    assert_eq!(SpikeySpec::of(ChipKind::SpikeyV5), Ok(SpikeySpec::default()));
    assert_eq!(SpikeySpec::of(ChipKind::Spikey2006).unwrap().speed_up(), 1e5);
    assert_eq!(SpikeySpec::of(ChipKind::Hicann).unwrap_err().field(), Some("chip"));
}

#[test]
fn a_typed_spec_survives_its_file() {
    let mut typed = experiment("");
    typed.hardware.spec = typed.hardware.spec.with_weight_bits(6).unwrap();
    let read = Experiment::from_ron(&typed.to_ron().unwrap()).unwrap();
    assert_eq!(read.hardware.spec.weight_bits(), 6);
}
