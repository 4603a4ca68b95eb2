// polyanya_peer OBSTACLES PLACES: as `route_benchmark pairs`, with the crate polyanya.
// It works in single precision, so the origin is moved to the middle. Holes count as filled.
use glam::{DVec2, Vec2};
use polyanya::Triangulation;

extern "C" {
    fn clock() -> std::ffi::c_long;
}

fn processor_time() -> f64 {
    unsafe { clock() as f64 / 1e6 }
}

fn points(text: &str) -> Vec<DVec2> {
    let numbers: Vec<f64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
    numbers.chunks(2).map(|pair| DVec2::new(pair[0], pair[1])).collect()
}

fn main() {
    let read = |index| std::fs::read_to_string(std::env::args().nth(index).unwrap()).unwrap();
    let shells: Vec<Vec<DVec2>> =
        read(1).split("\n\n").filter_map(|rings| rings.lines().next().map(points)).collect();
    let low = shells.iter().flatten().fold(DVec2::MAX, |a, b| a.min(*b));
    let high = shells.iter().flatten().fold(DVec2::MIN, |a, b| a.max(*b));
    let local = |point: &DVec2| (*point - (low + high) / 2.0).as_vec2();
    let frame = local(&high) * 1.125;

    let start = processor_time();
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
    let mut triangulation = Triangulation::from_outer_edges(&corners.map(|c| Vec2::from(c) * frame));
    for shell in &shells {
        triangulation.add_obstacle(shell[1..].iter().map(local));
    }
    let mut mesh = triangulation.as_navmesh();
    while mesh.merge_polygons() {}
    mesh.bake();
    let building = processor_time() - start;

    let places = points(&read(2));
    let start = processor_time();
    let lengths: Vec<f32> = places
        .chunks(2)
        .map(|pair| mesh.path(local(&pair[0]), local(&pair[1])).map_or(-1.0, |path| path.length))
        .collect();
    let searching = processor_time() - start;
    println!(r#"{{"building": {building}, "searching": {searching}, "lengths": {lengths:?}}}"#);
}
