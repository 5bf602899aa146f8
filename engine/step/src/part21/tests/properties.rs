//! What holds for every string and every damage.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// Writes a character in one of the ways that can hold it.
fn escaped(character: char, way: u8) -> String {
    let code = u32::from(character);
    match (way % 5, character) {
        (0, '\'' | '\\') => format!("{character}{character}"),
        (0, ' '..) => character.into(),
        (1, ..='\u{ff}') => format!(r"\X\{code:02X}"),
        (2, '\u{a8}'..='\u{fe}') => format!(r"\S\{}", char::from(code as u8 - 128)),
        (3, _) => format!(r"\X4\{code:08X}\X0\"),
        _ => {
            let mut units = [0; 2];
            let units = character.encode_utf16(&mut units).iter();
            format!(r"\X2\{}\X0\", units.map(|unit| format!("{unit:04X}")).collect::<String>())
        }
    }
}

fn decode_all(value: Value<'_>) {
    _ = (value.real(), value.integer(), value.string(), value.enumeration(), value.boolean());
    _ = (value.instance(), value.type_name(), format!("{value:?}"));
    value.list().into_iter().flatten().for_each(decode_all);
}

const SAMPLE: &str = r"#1=CARTESIAN_POINT('é\S\'\X2\00B1\X0\',(1.,-2.E3));/* c */
    #2=(A(.T.,$)REPRESENTATION_ITEM('it''s')STYLED_ITEM((#1,#2),B(C(*))));#3=VECTOR_STYLE('',#1,1,$,'\\');";

proptest! {
    #![proptest_config(Config {
        cases: 2000,
        rng_seed: RngSeed::Fixed(21),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn strings_survive_escaping_and_wrapping(
        characters in prop::collection::vec(
            (prop_oneof![any::<char>(), prop::sample::select(&['\\', '\'', 'S', 'X', '0', ',', 'Ü'][..])], any::<u8>()),
            0..12,
        ),
        width in 1..80usize,
    ) {
        let written: String = characters.iter().map(|&(character, way)| escaped(character, way)).collect();
        let text = file("", &format!("#1=REPRESENTATION_ITEM('{written}');"));
        let exchange = read(text.as_bytes().chunks(width).collect::<Vec<_>>().join(&b'\n')).unwrap();
        prop_assert_eq!(exchange.diagnostics(), []);
        prop_assert_eq!(instance(&exchange, 1).name(), characters.iter().map(|pair| pair.0).collect::<String>());
    }

    #[test]
    fn every_id_is_found_and_no_other(
        numbers in prop::collection::hash_set(prop_oneof![0..50u64, any::<u64>()], 0..30),
        other in 0..50u64,
    ) {
        let exchange = Exchange::from_data(&numbers.iter().map(|id| format!("#{id}=A();")).collect::<String>());
        for id in numbers.iter().copied().chain([other]) {
            let found = exchange.get(InstanceId(id)).map(|instance| instance.id().0);
            prop_assert_eq!(found, numbers.get(&id).copied());
        }
    }

    #[test]
    fn no_damage_panics(
        edits in prop::collection::vec(
            (any::<Index>(), 0..3usize, prop_oneof![any::<u8>(), prop::sample::select(&b"'()/*\\#=;,."[..])]),
            1..6,
        ),
    ) {
        let mut bytes = file("", SAMPLE).into_bytes();
        for (place, removed, byte) in edits {
            let at = place.index(bytes.len() - 2);
            bytes.splice(at..at + removed, [byte]);
        }
        for instance in read(bytes).iter().flat_map(Exchange::instances) {
            prop_assert!(instance.source().starts_with('#'));
            _ = (instance.name(), instance.line(), instance.references().count());
            instance.parameters().for_each(decode_all);
            instance.attributes().flat_map(|attribute| instance.get(attribute)).for_each(decode_all);
        }
    }
}
