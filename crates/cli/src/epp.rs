//! `vwafer epp`.

use crate::arguments::{self, Epp};
use crate::{Answer, Failure, print};
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::time::Instant;
use vwafer::epp::{Ending, HEADER, Tools};

pub fn epp(command: &Epp) -> Result<Answer, Failure> {
    match command {
        Epp::Build(arguments) => build(arguments),
        Epp::Run(arguments) => run(arguments),
        Epp::Header => Ok(Answer::done(HEADER.to_owned(), serde_json::json!({ "header": HEADER }))),
    }
}

fn build(arguments: &arguments::Build) -> Result<Answer, Failure> {
    let build = arguments.compiler.build().spec(arguments.design.spec()?);
    let output =
        arguments.output.clone().unwrap_or_else(|| arguments.sources[0].with_extension("elf"));
    let built = build.compile(&arguments.sources, &output)?;
    if !built.warnings.is_empty() {
        eprintln!("{}", built.warnings);
    }
    let (image, memory) = (built.image_bytes, built.memory_bytes);
    if image > memory.into() {
        eprintln!(
            "warning: the image is too large: it takes {image} bytes, and the memory has {memory}"
        );
    }
    let mut json = serde_json::to_value(&built)?;
    json["file"] = output.to_string_lossy().into();
    let shown = output.display();
    Ok(Answer::done(
        format!("Wrote {shown}: {image} of {memory} bytes. Next: `vwafer check {shown}`\n"),
        json,
    ))
}

/// gdb can write all memory, so its port is on loopback only.
pub fn tools(watch: &arguments::Watch, input: &Path) -> Result<Tools, Failure> {
    for output in [&watch.trace, &watch.listing, &watch.retired, &watch.vcd].into_iter().flatten() {
        if output
            .canonicalize()
            .is_ok_and(|output| input.canonicalize().is_ok_and(|input| input == output))
        {
            return Err(format!("{}: this would overwrite the input", output.display()).into());
        }
    }
    let mut tools = Tools::default().profile(watch.profile);
    (tools.trace, tools.listing, tools.vcd) =
        (watch.trace.clone(), watch.listing.clone(), watch.vcd.clone());
    tools.retired = watch.retired.clone();
    if let Some(port) = watch.gdb {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .map_err(|cause| format!("--gdb {port}: {cause}"))?;
        eprintln!(
            "In gdb-multiarch, load the ELF file and say: target remote {}",
            listener.local_addr()?
        );
        tools.gdb = Some(listener);
    }
    Ok(tools)
}

fn run(arguments: &arguments::EppRun) -> Result<Answer, Failure> {
    let (bench, tools) = (arguments.alone.bench()?, tools(&arguments.watch, &arguments.program)?);
    let start = Instant::now();
    let outcome = bench.run(&arguments.program, tools)?;
    let wall = start.elapsed();
    match outcome.ending {
        Ending::Halted => {}
        Ending::Stranded => {
            eprintln!("The program never ends: it waits for a decrementer that has stopped.")
        }
        _ => eprintln!(
            "The program had not ended at the cycle limit, cycle {}; --max-cycles moves it.",
            outcome.cycles
        ),
    }
    let mut json = serde_json::to_value(&outcome)?;
    json["simulate_wall_s"] = wall.as_secs_f64().into();
    Ok(Answer {
        text: print::outcome(&outcome, wall),
        json,
        status: (outcome.ending != Ending::Halted).into(),
    })
}
