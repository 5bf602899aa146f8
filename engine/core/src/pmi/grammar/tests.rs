use crate::id::InstanceId;
use crate::pmi::signs::tidy;
use crate::pmi::{Characteristic, Requirement, Unit, parse, stated};

pub(super) fn rows(words: &str, unit: Unit, is_dimension: bool) -> Vec<Characteristic> {
    let statements = parse::statements(InstanceId(1), &tidy(words), unit, is_dimension);
    statements.iter().map(|it| it.characteristic(unit, false)).collect()
}

/// Each requirement as its count, type, nominal value, limits and unit.
fn numbers(rows: &[Characteristic]) -> String {
    let rows = rows.iter().map(|it| {
        let count = if it.count > 1 { format!("{}X ", it.count) } else { String::new() };
        let [nominal, lower, upper] = [it.nominal, it.lower, it.upper]
            .map(|it| it.map(|it| it.to_string()).unwrap_or_default());
        let limits = it.lower.or(it.upper).map(|_| format!("{lower}..{upper}"));
        let unit = it.unit.filter(|&it| it == Unit::Inch).map_or("", Unit::name);
        crate::pmi::spaced([&count, it.type_name, &nominal, &limits.unwrap_or_default(), unit])
    });
    rows.collect::<Vec<_>>().join("; ")
}

/// Each line of `table` has words, then ` => `, then the numbers that they must give.
#[track_caller]
fn check(unit: Unit, is_dimension: bool, table: &str) {
    let cases = table.trim().lines().map(|line| line.trim().split_once(" => ").unwrap());
    let wrong = cases.filter_map(|(words, right)| {
        let ours = numbers(&rows(words, unit, is_dimension));
        (ours != right).then(|| format!("{words} => {ours}, not {right}"))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn tolerances_give_limits() {
    check(
        Unit::Millimetre,
        true,
        "
        Ø20± 0,1 => diameter 20 19.9..20.1
        Ø 20 +/-0.1 => diameter 20 19.9..20.1
        %%c20%%p0.1 => diameter 20 19.9..20.1
        φ２０±０．１ => diameter 20 19.9..20.1
        40 +0.1 -0.2 => distance 40 39.8..40.1
        40 −0.2/+0.1 => distance 40 39.8..40.1
        40 0 -0.2 => distance 40 39.8..40
        40 +0.2 +0.1 => distance 40 40.1..40.2
        40 (±0.1) => distance 40 39.9..40.1
        ⌀10 +0.1 => diameter 10 10..10.1
        ⌀10-0,1 => diameter 10 9.9..10
        20 –0.1 => distance 20 19.9..20
        10 +13.3 => distance 10 10..23.3
        -12.5 ±0.1 => distance -12.5 -12.6..-12.4
        250 ±2% => distance 250 245..255
        250 +2/-1 % => distance 250 247.5..255
        35.2/34.8 => distance 34.8..35.2
        ⌀35.20 34.80 => diameter 34.8..35.2
        ⌀34.8-35.2 => diameter 34.8..35.2
        R0.2~0.5 => radius 0.2..0.5
        5 MIN 8 MAX => distance 5..8
        R3 max. => radius 3 ..3
        min. 12 => distance 12 12..
        R≤0,5 => radius 0.5 ..0.5
        H ≧ 1000 => distance 1000 1000..
        R0.5以下 => radius 0.5 ..0.5
        L=200 ±1 => distance 200 199..201
        [20] => distance 20
        20 BSC => distance 20
        (SR5) => spherical-radius 5
        S⌀5 ±0.1 => spherical-diameter 5 4.9..5.1
        □20 ±0.1 => square 20 19.9..20.1
        ⌢25.1 => length 25.1
        t3 => length 3
        ⌀20 ±0.1 Ⓔ AFTER PLATING => diameter 20 19.9..20.1
        ⌀63 ±0.5 AVG (O.D.) => diameter 63 62.5..63.5
        ⌀8 ±0.1 FOR ⌀8 h6 PIN, SEE NOTE 3 => diameter 8 7.9..8.1
        25.4 ±0.1 [1.000 ±.004] => distance 25.4 25.3..25.5
    ",
    );
}

#[test]
fn numbers_are_read_in_each_spelling() {
    check(
        Unit::Millimetre,
        true,
        "
        1 200 ±0,5 => distance 1200 1199.5..1200.5
        1\u{202f}200,25 => distance 1200.25
        1'200 => distance 1200
        1,200.5 => distance 1200.5
        1.200,5 => distance 1200.5
        1,200 ±0.5 => distance 1200 1199.5..1200.5
        20,125 ±0,005 => distance 20.125 20.12..20.13
        1,200,000 => distance 1200000
        1.200 => distance 1.2
        40. => distance 40
        ⌀20 ±10 μm => diameter 20 19.99..20.01
        ⌀20 ±10µm => diameter 20 19.99..20.01
        ⌀20 +21/0 um => diameter 20 20..20.021
        12.5 m => distance 12500
        1.5 m ±2 mm => distance 1500 1498..1502
        5 CM => distance 50
        2 ±0.005 in => distance 2 1.995..2.005 in
        3/8\" => distance 0.375 in
        1½\" ±1/64 => distance 1.5 1.484375..1.515625 in
        5'-6 1/2\" => distance 66.5 in
        60±0.5° => angle 60 59.5..60.5
        60° ±0.5 => angle 60 59.5..60.5
        30°30' ±15' => angle 30.5 30.25..30.75
        30º20′15″ => angle 30.3375
        45° +0°30'/-1° => angle 45 44..45.5
        45° ±1/2° => angle 45 44.5..45.5
        90 DEG ±36\" => angle 90 89.99..90.01
    ",
    );
    check(
        Unit::Inch,
        true,
        "
        3/8 => distance 0.375 in
        1-1/2 ±1/32 => distance 1.5 1.46875..1.53125 in
        .250 DIA THRU => diameter 0.25 in
        .500 +.005 -.000 => distance 0.5 0.5..0.505 in
        R.022-.012 => radius 0.012..0.022 in
        ⌀.182-0.192 => diameter 0.182..0.192 in
        R1/4 => radius 0.25 in
        1.000 ±5 thou => distance 1 0.995..1.005 in
        20 ±0.1 mm => distance 20 19.9..20.1
        6 x R.4331 ±.0039 => 6X radius 0.4331 0.4292..0.437 in
        [4X ⌀.188] => 4X diameter 0.188 in
    ",
    );
}

#[test]
fn classes_give_limits() {
    check(
        Unit::Millimetre,
        true,
        "
        ⌀20H7 THRU => diameter 20 20..20.021
        ⌀20 H7 (+0.021/0) => diameter 20 20..20.021
        ⌀20 H7 (+21/0) => diameter 20 20..20.021
        ⌀20 H7 (20.021/20.000) => diameter 20 20..20.021
        ⌀20 js7 (±0.010) => diameter 20 19.99..20.01
        ⌀20 m6 => diameter 20 20.008..20.021
        ⌀20 M7 => diameter 20 19.979..20
        ⌀20e8 => diameter 20 19.927..19.96
        ⌀40 c11 => diameter 40 39.72..39.88
        ⌀20 za8 => diameter 20 20.098..20.131
        8 N9 => distance 8 7.964..8
        ⌀20 H7/g6 => diameter 20
    ",
    );
}

#[test]
fn counts_are_told_from_sizes() {
    check(
        Unit::Millimetre,
        true,
        "
        4 × ⌀6.6 ±0.1 => 4X diameter 6.6 6.5..6.7
        4 x ⌀5 H7 => 4X diameter 5 5..5.012
        4xØ5 => 4X diameter 5
        4-φ5 => 4X diameter 5
        4X 20 => 4X distance 20
        4 × 20 ±0.1 => 4X distance 20 19.9..20.1
        5 × 20 (=100) => 5X distance 20
        2X 45° => 2X angle 45
        2 HOLES ⌀8 ±0.1 => 2X diameter 8 7.9..8.1
        ⌀8 ±0.1 THRU, 6 PLACES => 6X diameter 8 7.9..8.1
        R5 (4X) => 4X radius 5
        R5 TYP. 4 PL => 4X radius 5
        12000X ⌀1 => 12000X diameter 1
        6X ⌀8 EQ SP ON ⌀100 B.C. => 6X diameter 8; diameter 100
    ",
    );
}

#[test]
fn a_callout_gives_each_of_its_requirements() {
    check(
        Unit::Millimetre,
        true,
        "
        2X ⌀11 ⌴ ⌀18 ±0.2 ↧ 5 +0.5/0 => 2X diameter 11; 2X diameter 18 17.8..18.2; 2X depth 5 5..5.5
        ⌀6.6 THRU ⌵⌀13 ±0.3 X 90° ±1° => diameter 6.6; diameter 13 12.7..13.3; angle 90 89..91
        ⌀10 x 20 ±0.5 DEEP => diameter 10; depth 20 19.5..20.5
        ⌀10 THRU, CBORE ⌀16 8 DEEP => diameter 10; diameter 16; depth 8
        4-9キリ,14深ザグリ深さ8.6 => 4X diameter 9; 4X diameter 14; 4X depth 8.6
        ⌀9 ⌴ FOR M8 SCREW => diameter 9
        ⌀114.3×4.5 => diameter 114.3; distance 4.5
        1×45° => chamfer 1; angle 45
        4X 0.5 ±0.1 x 30° => 4X chamfer 0.5 0.4..0.6; 4X angle 30
        2-C1 => 2X chamfer 1
        M8 => thread 8
        4X M12 x 1.75-6H ↧25 MIN => 4X thread 12; 4X depth 25 25..
        M8×12/φ6.8×15 => thread 8; distance 12; diameter 6.8; distance 15
        ⌀5 M6 => diameter 5; thread 6
        M3x0.5/6g LH => thread 3
        G1/2 A => thread
        2-Rc1/4 => 2X thread
        4X ⌀7 ±0.25; ⌖ | ⌀0.3 Ⓜ | A | B => 4X diameter 7 6.75..7.25; 4X position 0..0.3
    ",
    );
    check(
        Unit::Inch,
        true,
        "
        1/4-20 UNC-2B ↧.50 ±.02 => thread 0.25 in; depth 0.5 0.48..0.52 in
        4X #10-32 UNF => 4X thread 0.19 in
        6-32 UNC => thread 0.138 in
        1-8 UNC => thread 1 in
        1/4-18 NPT => thread
        .06 X 45° CHAMFER => chamfer 0.06 in; angle 45
    ",
    );
}

#[test]
fn frames_give_their_zones() {
    check(
        Unit::Millimetre,
        false,
        "
        ⌖ | ⌀0,8 Ⓟ 3.2 | D | E Ⓜ-F Ⓜ => position 0..0.8
        |⌖|⌀0.1(M)|A|B| => position 0..0.1
        ⏥ | 10 μm => flatness 0..0.01
        ⏥ | 0.04 in Ⓕ => flatness 0..0.04 in
        ⏤ | 0.2/15 => straightness 0..0.2
        ⌓ | 0.4 UZ+0.1 CZ | A => surface-profile 0..0.4
        ⌓ | 0.1 4 COPLANAR SURFACES => surface-profile 0..0.1
        ⌓ | 0.2 | D 2X SURFACES => surface-profile 0..0.2
        4X ⌖ | ⌀1.2 | A | B AT SURFACE F81 => 4X position 0..1.2
        ⌖ | ⌀0.8 | D | B ⟂ | ⌀0.12 | D => position 0..0.8; perpendicularity 0..0.12
        ⌖ | ⌀1.5 | D | E; ⌀0.3 | D => position 0..1.5; position 0..0.3
        ⌓ | 0.1-0.3 | A => note
        ⏥ | 0.1 mil => note
        ⌓ | .05 | D | C .01 | D => note
        ⌖ | 0.1 | 0.05 | A => note
    ",
    );
    let frame = &rows("⌖ | ⌀0.8 Ⓜ | D | E Ⓜ-F Ⓜ (all around)", Unit::Millimetre, false)[0];
    let Requirement::Tolerance(tolerance) = &frame.requirement else { panic!() };
    assert_eq!(
        [&frame.datums[..], &tolerance.modifiers, &tolerance.extents].concat(),
        ["D", "E-F", "Ⓜ", "all around"]
    );
}

#[test]
fn words_that_could_change_a_number_give_none() {
    let refused = "⌓ | 2 100 SURFACES ¦ \
        1,200 ¦ 1.200 ±0,5 ¦ 250 249 ¦ ⌀6 120 HOLES ¦ 2 120° ¦ 3/8 ¦ 1 1/2 ¦ \
        1:20 ¦ L ¦ b2 ¦ 0.5W ¦ 50 ð5 ¦ 49 5' ¦ 4 x 20 ¦ 4X20 ¦ 8×45° ¦ 6 x 60° ¦ 20 ±1 cm ¦ \
        2 m ±5 ¦ 20 ±5 mil ¦ 20 ±5 ppm ¦ 20 ±5 ‰ ¦ 20 ±1 nm ¦ 0.5 rad ¦ 20° ±0.1 mm ¦ \
        60 ±30' ¦ 60° +1/-30' ¦ 20 ±0.1 PER 100 ¦ 20 ±0.1 MAX ¦ 20 ±0.1 ±0.2 ¦ 20 +0.1 0.05 ¦ \
        ⌀20 ±0.1 4 ¦ 4 3X ⌀3.5 ±0.2 ¦ ⌀20 THRU ±0.1 ¦ ⌀20 THRU MAX ¦ 20 ±1 TYP IN μm ¦ \
        4 X ⌀5 6 PLACES ¦ ⌀35.2 ⌀34.8 ¦ 100+50 ¦ 20-1 ¦ 20 -19.9 ¦ 20e6 ¦ ⌀20 H7 (+0.033/0) ¦ \
        ⌀10 x 20 cm ¦ 20 ±1 メートル ¦ Rmax 6 ¦ Ra 1.6 ¦ 25.4 [2.000] ¦ [20 ¦ 5 × 20 (=90) ¦ \
        1.2.3 ¦ ±0.1 ¦ 20 mm2 ¦ 12 m2 ¦ ⌀10 2 X 45° X 45° ¦ ⌀10 4X 45° ¦ 3000 min⁻¹ ¦ \
        1234567890123456";
    let table = refused.split(" ¦ ").map(|words| format!("{words} => note\n"));
    check(Unit::Millimetre, true, &table.collect::<String>());
    assert_eq!(rows("50 ð5", Unit::Millimetre, true)[0].text, "50 ð5");
}

#[test]
fn a_text_that_is_not_declared_a_dimension_is_one_only_if_it_can_be_nothing_else() {
    check(
        Unit::Millimetre,
        false,
        "
        ⌀20 => diameter 20
        20 ±0.1 => distance 20 19.9..20.1
        M8 => thread 8
        1×45° => chamfer 1; angle 45
        20 => note
        C2 => note
        G2 => note
        2026 -8 => note
        20 ±5 μm => note
        Shaft ⌀25 => note
        HRC 50 ±2 => note
    ",
    );
}

#[test]
fn each_requirement_has_its_own_words() {
    for (words, lines) in [
        ("4x Ø20± 0,1", &["4X ⌀20 ±0.1"][..]),
        ("⌀20H7 THRU", &["⌀20 H7 (+0.021/0) THRU"]),
        ("60±0.5°", &["60° ±0.5°"]),
        ("2 HOLES ⌀8 ±0.1", &["2X HOLES ⌀8 ±0.1"]),
        ("⌀.5 k6 in", &["⌀.5 k6 in"]),
        ("8\" ±0.1 FOR PIN", &["8\" ±0.1 FOR PIN"]),
        ("R3 max.", &["R3 MAX"]),
        ("⌀20 ±10 μm", &["⌀20 ±10 μm"]),
        ("30°20' ±10'", &["30°20' ±10'"]),
        ("2X ⌀11 THRU, ⌴ ⌀18 ↧ 5", &["2X ⌀11 THRU", "2X ⌴ ⌀18", "2X ⌴↧5"]),
        ("M8x1-6H ↧12", &["M8x1-6H", "↧12"]),
        ("1×45°", &["1×45°", "1×45°"]),
    ] {
        let rows = rows(words, Unit::Millimetre, true);
        assert_eq!(Vec::from_iter(rows.iter().map(|it| &it.text)), lines);
    }
}

#[test]
fn parting_a_stated_string_loses_none_of_its_words() {
    for (entity, string, lines) in [
        ("⌀12", "4X M12 x 1.75-6H ↧25", ["4X M12 x 1.75-6H", "4X ↧25"]),
        ("⌀20 ±0.2", "⌴⌀20 ±0.2 ↧20", ["⌴⌀20 ±0.2", "⌴↧20"]),
    ] {
        let mut whole = parse::statement(InstanceId(1), entity, Unit::Millimetre, true);
        assert!(stated::take_string(&mut [&mut whole], string, Unit::Millimetre).is_empty());
        let parts = parse::parted(&whole, Unit::Millimetre).unwrap();
        assert_eq!(Vec::from_iter(parts.iter().map(|it| it.line(Unit::Millimetre))), lines);
    }
}

#[test]
fn a_word_between_two_stated_dimensions_stays_with_its_own() {
    for (string, lines) in [
        ("6X ⌀9 THRU ⌴⌀15 ↧6", ["6X ⌀9 THRU", "6X ⌴⌀15", "6X ↧6"]),
        ("⌀9 THRU ALL, CBORE ⌀15 ↧6 NEAR SIDE", ["⌀9 THRU ALL", "CBORE ⌀15", "↧6 NEAR SIDE"]),
    ] {
        let mut own = ["⌀9", "⌀15", "6"]
            .map(|it| parse::statement(InstanceId(1), it, Unit::Millimetre, true));
        assert!(stated::take_string(&mut own.each_mut(), string, Unit::Millimetre).is_empty());
        assert_eq!(own.map(|it| it.line(Unit::Millimetre)), lines);
    }
}
