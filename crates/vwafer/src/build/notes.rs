//! Collects what the user should know about how the experiment was realised.

use super::hicann::consequences;
use crate::results::{Note, NoteKind, short};
use std::collections::{BTreeMap, BTreeSet};
use vwafer_chip::{Adjustment, Cause};
use vwafer_input::FieldPath;

#[derive(Default)]
pub struct Notes {
    notes: Vec<Note>,
    /// The kind, field and text of each note.
    known: BTreeSet<(NoteKind, String, String)>,
    /// For each field and cause: how many values were adjusted, and the one that is furthest off.
    adjustments: Vec<(FieldPath, usize, Adjusted)>,
    /// The place in `adjustments` of each field and cause.
    adjusted: BTreeMap<(String, NoteKind), usize>,
}

/// An adjustment, with the number of its neuron in the group if the group has several.
type Adjusted = (Adjustment, Option<usize>);

impl Notes {
    /// Adds a note, unless there is an equal one.
    pub fn add(&mut self, kind: NoteKind, at: &FieldPath, text: impl Into<String>) {
        let note = Note { kind, field: at.to_string(), text: text.into() };
        if self.known.insert((kind, note.field.clone(), note.text.clone())) {
            tracing::info!(target: "vwafer::build", %kind, field = %at, "{}", note.text);
            self.notes.push(note);
        }
    }

    pub fn warn(&mut self, at: &FieldPath, text: impl Into<String>) {
        self.add(NoteKind::Warning, at, text);
    }

    /// Adds what the reader of a data file has inferred or left out.
    pub fn warn_of_file<'a>(
        &mut self,
        at: &FieldPath,
        texts: impl IntoIterator<Item = &'a String>,
    ) {
        for text in texts {
            self.warn(at, text);
        }
    }

    /// Counts a value that a chip could not take as it was. All of one field and cause make one note.
    pub fn adjust(&mut self, at: FieldPath, adjustment: Adjustment) {
        self.adjust_member(at, adjustment, None);
    }

    /// Counts such a value of one of a group's neurons.
    pub fn adjust_member(&mut self, at: FieldPath, adjustment: Adjustment, member: Option<usize>) {
        let miss = |adjustment: &Adjustment| (adjustment.realised - adjustment.asked).abs();
        let key = (at.to_string(), kind_of(adjustment.cause));
        let place = *self.adjusted.entry(key).or_insert(self.adjustments.len());
        match self.adjustments.get_mut(place) {
            Some((_, count, worst)) => {
                *count += 1;
                if miss(&adjustment) > miss(&worst.0) {
                    *worst = (adjustment, member);
                }
            }
            None => self.adjustments.push((at, 1, (adjustment, member))),
        }
    }

    /// Hands over all notes, the gravest first.
    pub fn take(&mut self) -> Vec<Note> {
        self.adjusted.clear();
        for (at, count, (worst, member)) in std::mem::take(&mut self.adjustments) {
            let kind = kind_of(worst.cause);
            if let Some(warning) = consequences::of_adjustment(&worst) {
                self.warn(&at, warning);
            }
            let among = if count > 1 {
                format!(" (the largest of {count} changes)")
            } else {
                String::new()
            };
            let detail = match (kind, member) {
                (NoteKind::Clipped, Some(member)) => {
                    format!(" in neuron {member}, which is the nearest that the chip can do")
                }
                _ => String::new(),
            };
            self.add(
                kind,
                &at,
                format!("{} became {}{among}{detail}", short(worst.asked), short(worst.realised)),
            );
        }
        self.notes.sort_by_key(|note| note.kind);
        std::mem::take(&mut self.notes)
    }
}

fn kind_of(cause: Cause) -> NoteKind {
    match cause {
        Cause::Rounded => NoteKind::Rounded,
        Cause::Clipped => NoteKind::Clipped,
        Cause::Shared => NoteKind::Shared,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use vwafer_chip::Part;

    #[test]
    fn adjustments_of_one_field_make_one_note_after_the_warnings() {
        let (mut notes, at) = (Notes::default(), FieldPath::new("size"));
        for asked in [11.0, 14.0, 12.0] {
            let clipped = Adjustment {
                part: Part::Current(0),
                parameter: "size",
                cause: Cause::Clipped,
                asked,
                realised: 10.0,
            };
            notes.adjust(at.clone(), clipped);
        }
        notes.warn(&at, "odd");
        notes.warn(&at, "odd");
        let lines: Vec<String> = notes.take().iter().map(Note::to_string).collect();
        assert_eq!(
            lines,
            ["warning: size: odd", "clipped: size: 14 became 10 (the largest of 3 changes)"]
        );
    }
}
