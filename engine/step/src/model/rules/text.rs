//! The rules of associative text (ISO/TS 10303-1132) and text representation (ISO/TS 10303-1750).

use std::collections::BTreeSet;

use callout_core::diagnostic::Code;

use super::{Check, ITEMS, described, item_count, one_of, referents};
use crate::part21::{Entity, attr, entity};

const STRINGS: [Entity; 3] =
    [entity!("text_literal"), entity!("composite_text"), entity!("annotation_text")];
const CHARACTERS: [Entity; 2] =
    [entity!("defined_character_glyph"), entity!("annotation_text_character")];

const DIMENSION_TEXTS: [&str; 5] =
    ["dimension value", "tolerance value", "unit text", "prefix text", "suffix text"];

impl Check<'_> {
    pub(super) fn glyph_names(&mut self) {
        let kinds = [entity!("generic_character_glyph_symbol"), entity!("character_glyph_symbol")];
        let glyphs: BTreeSet<_> =
            kinds.into_iter().flat_map(|kind| self.exchange.instances_of(kind)).collect();
        for glyph in glyphs {
            let name = glyph.name();
            if name.chars().count() != 1 {
                self.report(
                    glyph,
                    Code::GlyphName,
                    format!("the name is '{name}', but must be one character"),
                );
            }
        }
    }

    pub(super) fn empty_fonts(&mut self) {
        let rules = [
            (
                entity!("text_font"),
                attr!("character_glyph_font_usage.font"),
                Code::FontEmpty,
                "glyph",
            ),
            (
                entity!("text_font_family"),
                attr!("text_font_in_family.family"),
                Code::FamilyEmpty,
                "font",
            ),
        ];
        for (kind, owner, code, member) in rules {
            let ties = self.exchange.instances_of(owner.entity());
            let filled: BTreeSet<_> = ties.flat_map(|tie| referents(tie, owner)).collect();
            for empty in self.exchange.instances_of(kind).filter(|it| !filled.contains(it)) {
                let (name, tie) = (empty.name(), owner.entity().name());
                self.report(
                    empty,
                    code,
                    format!("'{name}' has no {member}: no {tie} refers to it"),
                );
            }
        }
    }

    pub(super) fn text_strings(&mut self) {
        for string in self.exchange.instances_of(entity!("text_string_representation")) {
            let (origins, texts): (Vec<_>, Vec<_>) =
                referents(string, ITEMS).partition(|item| item.is(entity!("placement")));
            let count = item_count(string) - origins.len().min(item_count(string));
            if count != 1 {
                let message = format!("it has {count} items besides placements, but must have one");
                self.report(string, Code::TextStringItems, message);
            } else if let Some(&other) = texts.iter().find(|text| !text.is_any(&STRINGS)) {
                let allowed = one_of(STRINGS.into_iter().map(Entity::name));
                let message = format!("its item is {}, but must be {allowed}", described(other));
                self.report(string, Code::TextStringItems, message);
            }
        }
    }

    pub(super) fn text_items(&mut self) {
        let allowed = [&STRINGS[..], &CHARACTERS].concat();
        for occurrence in self.exchange.instances_of(entity!("annotation_text_occurrence")) {
            self.expect(occurrence, attr!("styled_item.item"), &allowed, Code::TextItem);
        }
    }

    pub(super) fn dimension_texts(&mut self) {
        for callout in self.exchange.instances_of(entity!("structured_dimension_callout")) {
            for text in referents(callout, attr!("draughting_callout.contents")) {
                let name = text.name();
                if text.is(entity!("annotation_text_occurrence"))
                    && !DIMENSION_TEXTS.contains(&&*name)
                {
                    let (callout, allowed) =
                        (described(callout), one_of(DIMENSION_TEXTS.into_iter()));
                    let message =
                        format!("the name is '{name}', but in {callout} it must be {allowed}");
                    self.report(text, Code::DimensionTextName, message);
                }
            }
        }
    }
}
