//! Turns the library's `tracing` spans and events into lines, for standard error or for Python.
//!
//! No subscriber exists until something is selected, so logs cost nothing while they are off.

mod layer;

use std::io::{IsTerminal, Write};
use std::sync::{Arc, LazyLock, Once, PoisonError, RwLock};
use std::time::Instant;
use tracing::Level;
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;

/// All of the library's targets begin with this.
const ROOT: &str = "vwafer";

/// An event, or the end of a stage.
pub struct Line {
    pub level: Level,
    pub target: &'static str,
    /// The spans around it, its message and its fields.
    pub text: String,
}

struct Selection {
    targets: Targets,
    /// It is called on the thread of the event.
    sink: fn(Line),
}

static SELECTION: RwLock<Option<Arc<Selection>>> = RwLock::new(None);

fn selection() -> Option<Arc<Selection>> {
    SELECTION.read().unwrap_or_else(PoisonError::into_inner).clone()
}

/// Sends `sink` the lines of these targets, each down to its level, in place of any earlier choice.
pub fn select(levels: Vec<(String, LevelFilter)>, sink: fn(Line)) {
    let is_on = levels.iter().any(|(_, level)| *level != LevelFilter::OFF);
    let selection = Selection { targets: levels.into_iter().collect(), sink };
    *SELECTION.write().unwrap_or_else(PoisonError::into_inner) = is_on.then(|| Arc::new(selection));
    static INSTALL: Once = Once::new();
    if is_on {
        INSTALL.call_once(|| {
            // A program that has a subscriber of its own keeps it.
            let subscriber = tracing_subscriber::registry().with(layer::Lines);
            tracing::subscriber::set_global_default(subscriber).unwrap_or_default();
        });
    }
    tracing::callsite::rebuild_interest_cache();
}

/// Follows `RUST_LOG`, and the number of `-v` flags.
pub(crate) fn to_standard_error(verbosity: u8) {
    let wish = std::env::var_os("RUST_LOG").unwrap_or_default();
    // Other programs read this variable too, so a value that means nothing here stops no command.
    let mut levels = parse(&wish.to_string_lossy()).unwrap_or_else(|cause| {
        eprintln!(
            "warning: RUST_LOG is ignored: {cause}. Write a level (off, error, warn, info, debug or \
             trace), or a list such as `vwafer=info,vwafer::controller=trace`"
        );
        Vec::new()
    });
    let flagged = match verbosity {
        0 => None,
        1 => Some(LevelFilter::INFO),
        2 => Some(LevelFilter::DEBUG),
        _ => Some(LevelFilter::TRACE),
    };
    if let Some(level) = flagged {
        // Of two levels for one target, the later counts.
        levels.push((ROOT.to_owned(), level));
    }
    select(levels, print);
}

/// Unless logs are on, shows the steps of a build that has taken over a second.
pub(crate) fn show_progress_of_build() {
    const PATIENCE_S: f64 = 1.0;
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    fn show(Line { text, .. }: Line) {
        let elapsed_s = START.elapsed().as_secs_f64();
        let step = text.rsplit_once(": ").map_or(&*text, |(_, step)| step);
        // The end of a stage is a line of its own, which says nothing without the stage's name.
        if elapsed_s > PATIENCE_S && !step.starts_with("done") {
            eprintln!("mapping for {elapsed_s:.0} s: {step}");
        }
    }
    if selection().is_none() {
        LazyLock::force(&START);
        select(vec![("vwafer::map".to_owned(), LevelFilter::INFO)], show);
    }
}

/// Returns the levels that a value of `RUST_LOG` gives to the library's targets.
fn parse(wish: &str) -> Result<Vec<(String, LevelFilter)>, String> {
    let (mut general, mut specific) = (Vec::new(), Vec::new());
    let mut stray_word = None;
    for directive in wish.split(',').map(str::trim).filter(|directive| !directive.is_empty()) {
        let (target, level) = directive.split_once('=').unwrap_or((directive, "trace"));
        let (target, level) = (target.trim(), level.trim());
        let is_plain = target.chars().all(|c| c.is_ascii_alphanumeric() || "_:".contains(c));
        if let Ok(level) = directive.parse() {
            general.push((ROOT.to_owned(), level));
        } else if !target.starts_with(ROOT) {
            stray_word = stray_word.or((target == directive).then_some(directive));
        } else if !is_plain || !(target == ROOT || target.starts_with("vwafer::")) {
            return Err(format!("{target:?} is no target"));
        } else if let Some(level) = level.parse().ok().filter(|_| !level.is_empty()) {
            specific.push((target.to_owned(), level));
        } else {
            return Err(format!("{level:?} in {directive:?} is no level"));
        }
    }
    general.append(&mut specific);
    match stray_word {
        Some(word) if general.is_empty() => {
            Err(format!("{word:?} is neither a level nor a target of vwafer"))
        }
        _ => Ok(general),
    }
}

fn print(Line { level, target, text }: Line) {
    static SHOWS_BARS: LazyLock<bool> = LazyLock::new(|| {
        let is_dumb = std::env::var_os("TERM").is_none_or(|kind| kind == "dumb");
        std::io::stderr().is_terminal() && !is_dumb
    });
    // The line takes the place of a progress bar, which is drawn anew below it.
    let erase = if *SHOWS_BARS { "\r\x1b[2K" } else { "" };
    let line = format!("{erase}{level:<5} {target} {text}\n");
    // A reader that has gone, such as `head`, must not end the run.
    std::io::stderr().write_all(line.as_bytes()).unwrap_or_default();
}
