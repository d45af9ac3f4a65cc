//! Cuts an outline into convex pieces.

use geo::{Polygon, TriangulateEarcut};

/// Triangles, joined wherever two make a convex piece (Hertel and Mehlhorn). The outline must not cross itself.
pub fn convex_pieces(outline: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
    let turn = |[a, b, c]: [[f64; 2]; 3]| (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0]);
    let is_convex =
        |ring: &[[f64; 2]]| (0..ring.len()).all(|at| turn([0, 1, 2].map(|step| ring[(at + step) % ring.len()])) >= 0.0);
    let mut pieces: Vec<Vec<[f64; 2]>> = Vec::new();
    for triangle in Polygon::new(outline.to_vec().into(), Vec::new()).earcut_triangles_iter() {
        let [a, b, c] = triangle.to_array().map(|at| [at.x, at.y]);
        if turn([a, b, c]) == 0.0 {
            continue;
        }
        let mut piece = if turn([a, b, c]) > 0.0 { vec![a, b, c] } else { vec![a, c, b] };
        let partner = |pieces: &[Vec<[f64; 2]>], piece: &[[f64; 2]]| {
            let with =
                |(index, other): (usize, &Vec<_>)| Some((index, joined(piece, other).filter(|ring| is_convex(ring))?));
            pieces.iter().enumerate().find_map(with)
        };
        while let Some((index, larger)) = partner(&pieces, &piece) {
            pieces.remove(index);
            piece = larger;
        }
        pieces.push(piece);
    }
    pieces
}

/// Two counter-clockwise rings as one, if they share an edge.
fn joined(one: &[[f64; 2]], other: &[[f64; 2]]) -> Option<Vec<[f64; 2]>> {
    (0..one.len()).find_map(|start| {
        let end = (start + 1) % one.len();
        let back = (0..other.len()).find(|&at| other[at] == one[end] && other[(at + 1) % other.len()] == one[start])?;
        let own = (0..one.len()).map(|step| one[(end + step) % one.len()]);
        Some(own.chain((2..other.len()).map(|step| other[(back + step) % other.len()])).collect())
    })
}

#[test]
fn the_pieces_of_a_u_fill_it_and_have_its_outline() {
    let outline = [[0.0, 0.0], [3.0, 0.0], [3.0, 3.0], [2.0, 3.0], [2.0, 1.0], [1.0, 1.0], [1.0, 3.0], [0.0, 3.0]];
    let pieces = convex_pieces(&outline);
    let hull_area = |piece: &Vec<[f64; 2]>| {
        geo::Area::unsigned_area(&geo::ConvexHull::convex_hull(&Polygon::new(piece.clone().into(), Vec::new())))
    };
    assert_eq!((pieces.iter().map(hull_area).sum::<f64>(), pieces.len()), (7.0, 3));
    let rings = super::union::boundary(&pieces);
    assert!(rings.len() == 1 && rings[0].len() == 8 && outline.iter().all(|corner| rings[0].contains(corner)));
}
