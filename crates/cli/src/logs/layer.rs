//! Chooses spans and events, and writes each as a line.

use super::{Line, ROOT, selection};
use std::fmt::{Debug, Write};
use std::time::Instant;
use tracing::field::{Field, Visit};
use tracing::level_filters::LevelFilter;
use tracing::span::{Attributes, Id, Record};
use tracing::subscriber::Interest;
use tracing::{Event, Metadata};
use tracing_subscriber::layer::{Context, Layer};
use tracing_subscriber::registry::{Registry, Scope};

/// The span that says where events happen. It is no stage, so it gets no line of its own.
const CHIP: &str = "chip";

pub struct Lines;

/// A message, and the other fields as ` name=value`.
#[derive(Default)]
struct Fields {
    message: String,
    others: String,
}

impl Visit for Fields {
    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        let written = match field.name() {
            "message" => write!(self.message, "{value:?}"),
            name => write!(self.others, " {name}={value:?}"),
        };
        written.unwrap_or_default();
    }
}

struct OpenSpan {
    fields: Fields,
    opened: Instant,
}

fn is_selected(metadata: &Metadata) -> bool {
    selection()
        .is_some_and(|chosen| chosen.targets.would_enable(metadata.target(), metadata.level()))
}

/// Spans of other targets are kept as well, since they say where a selected event happens.
fn is_wanted(metadata: &Metadata) -> bool {
    is_selected(metadata) || (metadata.is_span() && metadata.target().starts_with(ROOT))
}

fn send(metadata: &'static Metadata, spans: Option<Scope<Registry>>, fields: &Fields) {
    let Some(chosen) = selection() else { return };
    let mut text = String::new();
    for span in spans.into_iter().flat_map(Scope::from_root) {
        text += span.name();
        if let Some(open) = span.extensions().get::<OpenSpan>()
            && !open.fields.others.is_empty()
        {
            text += &format!("{{{}}}", open.fields.others.trim_start());
        }
        text += ": ";
    }
    text += &fields.message;
    text += &fields.others;
    // A name from a user's file must not start a line of its own, or steer the terminal.
    if text.contains(char::is_control) {
        text = text.replace(char::is_control, " ");
    }
    (chosen.sink)(Line { level: *metadata.level(), target: metadata.target(), text });
}

impl Layer<Registry> for Lines {
    fn register_callsite(&self, metadata: &'static Metadata<'static>) -> Interest {
        if is_wanted(metadata) { Interest::always() } else { Interest::never() }
    }

    fn enabled(&self, metadata: &Metadata, _: Context<Registry>) -> bool {
        is_wanted(metadata)
    }

    fn max_level_hint(&self) -> Option<LevelFilter> {
        let finest =
            selection().and_then(|chosen| chosen.targets.iter().map(|(_, level)| level).max());
        Some(finest.unwrap_or(LevelFilter::OFF))
    }

    fn on_new_span(&self, attributes: &Attributes, id: &Id, context: Context<Registry>) {
        let Some(span) = context.span(id) else { return };
        let mut fields = Fields::default();
        attributes.record(&mut fields);
        span.extensions_mut().insert(OpenSpan { fields, opened: Instant::now() });
    }

    fn on_record(&self, id: &Id, values: &Record, context: Context<Registry>) {
        if let Some(span) = context.span(id)
            && let Some(open) = span.extensions_mut().get_mut::<OpenSpan>()
        {
            values.record(&mut open.fields);
        }
    }

    fn on_event(&self, event: &Event, context: Context<Registry>) {
        let mut fields = Fields::default();
        event.record(&mut fields);
        send(event.metadata(), context.event_scope(event), &fields);
    }

    fn on_close(&self, id: Id, context: Context<Registry>) {
        let Some(span) = context.span(&id) else { return };
        let Some(opened) = span.extensions().get::<OpenSpan>().map(|open| open.opened) else {
            return;
        };
        if span.name() != CHIP && is_selected(span.metadata()) {
            let others = format!(" wall_ms={:.3}", opened.elapsed().as_secs_f64() * 1e3);
            send(span.metadata(), Some(span.scope()), &Fields { message: "done".into(), others });
        }
    }
}
