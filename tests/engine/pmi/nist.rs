//! NIST's test cases against its own drawings of them, row by row. The rows are model-labelled:
//! read from the PDFs, and not from the STEP files.

use callout_engine::{Characteristic, CharacteristicKind};

use super::open;
use crate::support::corpus;

/// A row is `count type nominal lower upper datums`, with `-` for nothing. Where the file itself
/// differs from the drawing, `=>` leads to what the file has, and to why.
const CTC_01: &str = "
    1 diameter 35 34.8 35
    1 diameter 35 35 35.2
    1 diameter 20 19.9 20.05
    1 diameter 20 19.95 20.1
    1 diameter - 34.8 35.2 => 1 diameter 35 34.8 35.2 : it has a nominal value beside its limits
    1 diameter - 34.8 35.2 => 1 diameter 35 34.8 35.2 : the same
    1 diameter 25 24.85 25.15
    1 angle 60 59.5 60.5
    1 flatness - 0 0.2
    1 perpendicularity - 0 1.5 A
    1 position - 0 0.75 A B C
    1 position - 0 0.75 A B C
    1 surface-profile - 0 0.5 A
    1 surface-profile - 0 1.25 A B C
    => 1 distance - - - : the dimension lines under a position frame, which have no value
    => 1 distance - - - : the same
    => 1 diameter - - - : the hole of datum B, which has no value
    => 1 diameter - - - : the same for datum C";

const CTC_04: &str = "
    1 diameter 10 - -
    1 distance 75 - -
    6 diameter 6.65 6.53 6.77
    4 diameter 12 - -
    4 depth 25 24.75 25.25
    4 diameter 20 19.8 20.2
    4 depth 20 19.8 20.2
    30 diameter 14 13.9 14.1
    30 diameter 20 19.7 20.3
    30 angle 90 89 91
    6 position - 0 1.5 D E F
    6 position - 0 0.3 D E
    4 position - 0 0.75 A B C
    1 position - 0 0.35 A B C
    1 surface-profile - 0 0.5 A B C
    1 surface-profile - 0 2 D G H
    1 surface-profile - 0 0.2 D";

const FTC_06: &str = "
    2 radius 0.5 0.48 0.52
    24 radius 0.125 0.105 0.145
    2 spherical-diameter 1.25 1.242 1.258
    1 spherical-radius 0.5 - -
    2 diameter 0.562 0.554 0.57 => 2 diameter 0.5625 0.5545 0.5705 : the drawing rounds the value
    2 diameter 0.812 0.792 0.832 => 2 diameter 0.8125 0.7925 0.8325 : the same
    2 depth 0.56 0.54 0.58 => 2 depth 0.5625 0.5425 0.5825 : the same
    4 diameter 0.415 0.407 0.423
    4 diameter 0.625 0.605 0.645
    4 depth 0.5 0.48 0.52
    4 diameter 0.281 0.273 0.289
    4 diameter 0.4 0.39 0.41
    4 depth 0.31 0.29 0.33
    1 distance 12 11.99 12.01
    1 distance 1.106 - -
    1 distance 1.106 - -
    1 distance 0.5 0.492 0.508
    1 distance 0.5 0.492 0.508
    1 diameter 0.25 0.242 0.258
    1 diameter 0.25 0.242 0.258
    1 depth 0.5 0.45 0.55
    1 depth 0.5 0.45 0.55
    1 diameter 1 - -
    1 diameter 1 - -
    2 position - 0 0.025 D B C
    2 position - 0 0.015 C A B
    2 position - 0 0.025 C A B
    4 position - 0 0.025 A B C
    => 4 position - 0 0.025 A B C : the counterbores have a frame of their own
    4 position - 0 0.015 E A B
    4 position - 0 0.02 F
    1 position - 0 0.025 D C J
    1 position - 0 0.025 D C K
    1 position - 0 0.015 D G
    1 position - 0 0.015 D H
    1 flatness - 0 0.01
    1 flatness - 0 0.01
    1 flatness - 0 0.01
    1 perpendicularity - 0 0.012 A
    1 perpendicularity - 0 0.012 A B
    1 surface-profile - 0 0.05 A B C
    1 surface-profile - 0 0.02 A B C
    1 surface-profile - 0 0.02 A B C
    1 surface-profile - 0 0.04 A B C
    1 surface-profile - 0 0.05 D B C
    1 surface-profile - 0 0.05 D B C
    1 surface-profile - 0 0.05 D B C
    1 surface-profile - 0 0.05 D B C
    1 surface-profile - 0 0.01 D
    1 surface-profile - 0 0.01 D
    1 surface-profile - 0 0.01 D
    1 surface-profile - 0 0.01 D";

const FTC_11: &str = "
    1 diameter 63 62.5 63.5
    1 diameter 32 31.7 32.3
    2 radius 1.5 1.46 1.54
    2 radius 0.1 - 0.1
    1 length 197.9 - - => 1 length 197.920337 - - : the drawing rounds the value
    1 distance 1.93 1.85 2.01 => 1 distance 1.925 1.845 2.005 : the same
    1 roundness - 0 1.2
    1 circular-runout - 0 1.2 A B
    1 surface-profile - 0 0.3 A B
    1 flatness - 0 0.3";

fn row(it: &Characteristic) -> String {
    let numbers =
        [it.nominal, it.lower, it.upper].map(|it| it.map_or("-".into(), |it| it.to_string()));
    format!("{} {} {} {}", it.count, it.type_name, numbers.join(" "), it.datums.join(" "))
        .trim()
        .into()
}

#[test]
fn values_limits_counts_and_datums_agree_with_the_drawings() {
    for (file, table, datums) in [
        ("ctc_01_asme1_ap242-e1", CTC_01, "ABC"),
        ("ctc_04_asme1_ap242-e1", CTC_04, "ABCDEFGH"),
        ("ftc_06_asme1_ap242-e2", FTC_06, "ABCDEFGHJK"),
        ("ftc_11_asme1_ap242-e2", FTC_11, "AB"),
    ] {
        let Some(path) = corpus(&format!("pmi/nist_{file}.stp")) else { return };
        let all = open(std::fs::read(path).unwrap()).report().characteristics;
        let in_file = |line: &'static str| {
            line.split("=>").last().unwrap().split(" : ").next().unwrap().trim()
        };
        let mut expected: Vec<_> = table.lines().skip(1).map(in_file).collect();
        let kinds = [CharacteristicKind::Dimension, CharacteristicKind::Tolerance];
        let mut found: Vec<_> = all.iter().filter(|it| kinds.contains(&it.kind)).map(row).collect();
        expected.sort_unstable();
        found.sort();
        assert_eq!(found, expected, "{file}");
        let mut labels: Vec<_> = all
            .iter()
            .filter(|it| it.kind == CharacteristicKind::Datum)
            .map(|it| &it.text[6..7])
            .collect();
        labels.sort_unstable();
        assert_eq!(labels.concat(), datums, "{file}");
    }
}
