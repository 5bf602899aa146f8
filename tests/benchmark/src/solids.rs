//! The cases on solids: meshing and hidden lines.

use std::fmt::Write;
use std::fs;
use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Instant;

use callout_engine::glam::{DVec3, dvec3};
use callout_engine::{Camera, Document, PartStyle, SceneOptions};

use crate::occt::Occt;
use crate::timing::{Timing, in_turn, rounds};
use crate::{Outcome, Result, corpus, root, scratch};

/// On a smaller file the time is mostly that of starting the program.
const SMALLEST_COMPARED: u64 = 100_000;
const ISO: DVec3 = dvec3(1.0, -1.0, 1.0);

/// Sums over a table of files, each with the best of a few turns on both sides.
#[derive(Default)]
struct Sums {
    ms: [f64; 2],
    longest: f64,
    /// The least of the peer's times over ours, and where.
    closest: Option<(f64, String)>,
    lines: String,
}

impl Sums {
    fn add(
        &mut self,
        name: &str,
        is_compared: bool,
        mut turn: impl FnMut() -> Result<[f64; 2]>,
    ) -> Result<()> {
        let mut best = turn()?;
        for _ in 0..if best[1] < 1000.0 { 2 } else { 0 } {
            let next = turn()?;
            best = [0, 1].map(|side| best[side].min(next[side]));
        }
        let [ours, theirs] = best;
        (self.ms, self.longest) =
            ([self.ms[0] + ours, self.ms[1] + theirs], self.longest.max(ours));
        if is_compared && self.closest.as_ref().is_none_or(|(least, _)| theirs / ours < *least) {
            self.closest = Some((theirs / ours, name.to_owned()));
        }
        Ok(writeln!(self.lines, "{name}\t{ours:.2}\t{theirs:.2}")?)
    }

    /// Also writes each file's times to a table in `target/`.
    fn outcome(self, peer: &str, table: &str) -> Result<Outcome> {
        fs::write(scratch(table)?, format!("file\tms\tpeer_ms\n{}", self.lines))?;
        let (ratio, name) = self.closest.ok_or("the table is empty")?;
        Ok(Outcome {
            ours: Timing { first: self.ms[0], median: self.ms[0], worst: self.longest },
            peer: format!("{peer}, in sum; the least lead is {ratio:.1}x, on {name}"),
            peer_ms: self.ms[1],
        })
    }
}

fn rows(table: &str) -> Result<Vec<Vec<String>>> {
    let text = fs::read_to_string(corpus(table)?)?;
    Ok(text.lines().skip(1).map(|row| row.split('\t').map(String::from).collect()).collect())
}

/// The whole `callout mesh` process, to a written STL file, at its default tolerance.
pub fn mesh() -> Result<Outcome> {
    let program = std::env::current_exe()?.with_file_name("callout");
    let (rows, output) = (rows("solids.tsv")?, scratch("bench.stl")?);
    let (mut occt, mut sums) = (Occt::start()?, Sums::default());
    for row in rows {
        let corners =
            row[5..11].iter().map(|it| it.parse()).collect::<std::result::Result<Vec<f64>, _>>()?;
        let tolerance =
            DVec3::from_slice(&corners).distance(DVec3::from_slice(&corners[3..])) / 1000.0;
        let file = corpus(&row[0])?;
        sums.add(&row[0], fs::metadata(&file)?.len() > SMALLEST_COMPARED, || {
            let mut command = Command::new(&program);
            command.arg("mesh").arg(&file).arg("-o").arg(&output);
            let start = Instant::now();
            if !command.stdout(Stdio::null()).stderr(Stdio::null()).status()?.success() {
                return Err(format!("callout mesh failed on {}", row[0]).into());
            }
            Ok([start.elapsed().as_secs_f64() * 1e3, occt.time("mesh", &file, &[tolerance])?])
        })?;
    }
    sums.outcome("OCCT reading and meshing", "bench-mesh.tsv")
}

/// From bytes to a picture by the npm package, against the peer's time to triangles. With no
/// numbers for its size, it has the default.
pub fn in_node(size: &[f64]) -> Result<Outcome> {
    let rows = rows("solids.tsv")?;
    let (mut node, mut sums) = (Occt::in_node()?, Sums::default());
    for row in rows {
        let file = corpus(&row[0])?;
        sums.add(&row[0], fs::metadata(&file)?.len() > SMALLEST_COMPARED, || {
            Ok([node.time("picture", &file, size)?, node.time("triangles", &file, &[])?])
        })?;
    }
    sums.outcome(
        "occt-import-js to triangles",
        &format!("bench-web-{}.tsv", size.first().unwrap_or(&1920.0)),
    )
}

/// From exact faces to visible and hidden lines, which takes in meshing.
pub fn hidden_lines() -> Result<Outcome> {
    let rows = rows("hidden-lines.tsv")?;
    let (mut occt, mut sums) = (Occt::start()?, Sums::default());
    for row in rows {
        let (file, eye) = (corpus(&row[0])?, if row[1] == "top" { DVec3::Z } else { ISO });
        sums.add(&format!("{} {}", row[0], row[1]), true, || {
            let document = Document::open(&file)?;
            // Reading is timed on neither side. A wire picture decodes the faces, and meshes none.
            let wire = SceneOptions::new().part_style(PartStyle::Wire).annotations(false);
            black_box(document.scene_with(document.view("model")?, &wire));
            let start = Instant::now();
            dashed(&document, eye)?;
            Ok([start.elapsed().as_secs_f64() * 1e3, occt.time("hide", &file, &eye.to_array())?])
        })?;
    }
    sums.outcome("OCCT's HLRBRep_Algo", "bench-hidden-lines.tsv")
}

fn dashed(document: &Document, eye: DVec3) -> Result<()> {
    let camera =
        Camera::looking(DVec3::ZERO, -eye, if eye == DVec3::Z { DVec3::Y } else { DVec3::Z });
    let options =
        SceneOptions::new().part_style(PartStyle::Dashed).annotations(false).camera(camera);
    black_box(document.try_scene(document.view("model")?, &options)?);
    Ok(())
}

/// Against the time for a tenth of the instances, which should be the same.
pub fn instances(count: usize) -> Result<Outcome> {
    let mesh =
        |document: &Document| Ok(black_box(document.part_scene(&SceneOptions::new())).map(drop)?);
    Ok(Outcome::against("a tenth of the instances", with_a_tenth(count, mesh)?))
}

pub fn components(count: usize) -> Result<Outcome> {
    let [ours, tenth] = with_a_tenth(count, |document| dashed(document, ISO))?;
    let peer = "ten times the time for a tenth of the components".into();
    Ok(Outcome { ours, peer, peer_ms: 10.0 * tenth.median })
}

fn with_a_tenth(count: usize, work: impl Fn(&Document) -> Result<()>) -> Result<[Timing; 2]> {
    let [all, tenth] = [assembly(count)?, assembly(count / 10)?];
    let time = |file: &String| rounds(|_| work(&Document::from_bytes(file.as_bytes())?));
    in_turn(|| Ok([time(&all)?, time(&tenth)?]))
}

/// The housing of the samples, so many times in a cubic grid, where each hides parts of others.
fn assembly(count: usize) -> Result<String> {
    let sample = fs::read_to_string(root().join("samples/housing-pmi.stp"))?;
    let document = Document::from_bytes(sample.as_bytes())?;
    let scene = document.part_scene(&SceneOptions::new())?;
    let shape = scene.bodies().next().ok_or("the sample has no solid")?.1.path()[0].id;
    let source = document.source(shape).ok_or("the sample has no shape")?.text;
    let context = source.rsplit(',').next().unwrap_or_default().trim_end_matches([')', ';']);
    let (side, pitch) = ((count as f64).cbrt().ceil() as usize, scene.extent().size() * 1.2);
    let (mut data, mut items) = (String::new(), Vec::new());
    for index in 0..count {
        let cell = [index % side, index / side % side, index / side / side].map(|it| it as f64);
        let (DVec3 { x, y, z }, id) = (pitch * DVec3::from(cell), 2_000_000 + index * 10);
        writeln!(
            data,
            "#{id}1=CARTESIAN_POINT('',({x:.3},{y:.3},{z:.3}));#{id}2=AXIS2_PLACEMENT_3D('',#{id}1,$,$);\
             #{id}3=MAPPED_ITEM('',#1000003,#{id}2);"
        )?;
        items.push(format!("#{id}3"));
    }
    let (head, tail) = sample.split_at(sample.rfind("ENDSEC").ok_or("the sample has no end")?);
    Ok(format!(
        "{head}#1000001=CARTESIAN_POINT('',(0.,0.,0.));#1000002=AXIS2_PLACEMENT_3D('',#1000001,$,$);
         #1000003=REPRESENTATION_MAP(#1000002,{shape});#1000004=SHAPE_REPRESENTATION('',({}),{context});
         #1000005=PRODUCT('grid','grid','',());#1000006=PRODUCT_DEFINITION_FORMATION('','',#1000005);
         #1000007=PRODUCT_DEFINITION('','',#1000006,$);#1000008=PRODUCT_DEFINITION_SHAPE('','',#1000007);
         #1000009=SHAPE_DEFINITION_REPRESENTATION(#1000008,#1000004);{data}{tail}",
        items.join(",")
    ))
}
