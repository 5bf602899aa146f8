//! The colour of one use of a component, and faces that are wholly transparent.

use callout_engine::glam::DVec3;
use callout_engine::{Appearance, Backend, Colour, Rasteriser, SceneOptions};

use super::writer::{Seams, Surfaces, Writer, ball};
use super::{assignment, cube, meshed, paint, sound};
use crate::fixture::Fixture;

/// Places one product in another, each given by its shape. Gives the use, and the use's own shape.
fn place(writer: &mut Writer, [child, parent]: [u64; 2], offset: DVec3) -> [u64; 2] {
    // `Writer::product` writes the definition two instances before the shape.
    let usage = writer.add(format!(
        "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#{},#{},$)",
        parent - 2,
        child - 2
    ));
    let [from, to] = [DVec3::ZERO, offset].map(|at| writer.axes(at, DVec3::Z, DVec3::X));
    let motion = writer.add(format!("ITEM_DEFINED_TRANSFORMATION('','',#{from},#{to})"));
    let tie = writer.add(format!(
        "(REPRESENTATION_RELATIONSHIP('','',#{child},#{parent})
          REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{motion})SHAPE_REPRESENTATION_RELATIONSHIP())"
    ));
    let property = writer.add(format!("PRODUCT_DEFINITION_SHAPE('','',#{usage})"));
    writer.add(format!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{tie},#{property})"));
    [usage, property]
}

/// Colours a solid in the context of a use, as Open CASCADE writes it.
fn colour_use(writer: &mut Writer, solid: u64, property: u64, colour: [u8; 3]) {
    let shape = writer.add("SHAPE_REPRESENTATION('',(@<0,0,0>),#2)".into());
    writer.add(format!("SHAPE_DEFINITION_REPRESENTATION(#{property},#{shape})"));
    let usage = paint(writer, "BOTH", colour, 0.0);
    let style = writer.add(format!("PRESENTATION_STYLE_BY_CONTEXT((#{usage}),#{shape})"));
    writer.add(format!("STYLED_ITEM('',(#{style}),#{solid})"));
}

#[test]
fn a_colour_holds_for_one_use_or_for_one_path_of_uses() {
    let mut writer = Writer::default();
    let (_, solid, block) = cube(&mut writer);
    let [pair, top] = ["pair", "top"].map(|name| {
        let origin = writer.axes(DVec3::ZERO, DVec3::Z, DVec3::X);
        writer.product(name, &[origin])
    });
    let blocks = [0.0, 20.0].map(|x| place(&mut writer, [block, pair], DVec3::X * x));
    let pairs = [0.0, 20.0].map(|y| place(&mut writer, [pair, top], DVec3::Y * y));
    let blue = paint(&mut writer, "BOTH", [0, 0, 1], 0.0);
    let blue = assignment(&mut writer, &[blue]);
    writer.add(format!("STYLED_ITEM('',{blue},#{solid})"));
    colour_use(&mut writer, solid, blocks[1][1], [1, 0, 0]);
    let path = writer.add(format!(
        "SPECIFIED_HIGHER_USAGE_OCCURRENCE('','','',#{},#{},$,#{},#{})",
        top - 2,
        block - 2,
        pairs[1][0],
        blocks[1][0]
    ));
    let property = writer.add(format!("PRODUCT_DEFINITION_SHAPE('','',#{path})"));
    colour_use(&mut writer, solid, property, [0, 1, 0]);

    let scene = meshed(&sound(&writer), SceneOptions::new());
    let at = |x: f64, y: f64| {
        let mut bodies = scene.bodies().map(|(_, body)| body);
        bodies.find(|body| body.placement().translation == DVec3::new(x, y, 0.0)).unwrap().styles()
            [0]
        .front
    };
    assert_eq!([at(0.0, 0.0), at(0.0, 20.0)], [Colour::rgb(0, 0, 255); 2]);
    assert_eq!([at(20.0, 0.0), at(20.0, 20.0)], [Colour::rgb(255, 0, 0), Colour::rgb(0, 255, 0)]);
}

#[test]
fn a_wholly_transparent_ball_has_its_outline_and_a_note() {
    let mut writer = Writer::default();
    let faces = writer.revolved(&ball(5.0), Seams::None, Surfaces::Elementary);
    let solid = writer.solid(&faces);
    writer.product("ball", &[solid]);
    let clear = paint(&mut writer, "BOTH", [1, 0, 0], 1.0);
    let clear = assignment(&mut writer, &[clear]);
    writer.add(format!("STYLED_ITEM('',{clear},#{solid})"));
    let scene = Fixture::new(&writer.data).scene;
    let notes = scene.diagnostics().iter().filter(|it| it.message.contains("transparent"));
    assert_eq!(Vec::from_iter(notes.map(|it| it.id.unwrap().0)), [solid]);

    let (viewport, rasteriser) =
        (scene.viewport([200, 200]), Rasteriser::new(Backend::Cpu).unwrap());
    let picture = rasteriser.render(&scene, &viewport, &Appearance::default()).unwrap();
    let row = &picture.pixels().as_chunks::<4>().0[100 * 200..][..200];
    let inked = Vec::from_iter((0..200).filter(|&x| row[x] != [255; 4]).map(|x| x as f64 + 0.5));
    let radius = 5.0 * viewport.pixels_per_mm();
    assert!(
        inked.len() >= 2 && inked.iter().all(|x| ((x - 100.0).abs() - radius).abs() < 2.0),
        "{inked:?}"
    );
}
