//! Pictures as PNG files.

use std::io::Cursor;

use hirc_sim::Picture;
use png::{BitDepth, ColorType, Decoder, Encoder, Transformations};

/// Room for the largest bitmap. A file that claims more is not unpacked.
const MAX_BYTES: usize = 64 << 20;

/// One pixel of the file for each of the bitmap.
pub fn to_png(picture: &Picture) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, picture.columns, picture.rows);
    encoder.set_color(ColorType::Rgb);
    encoder.set_depth(BitDepth::Eight);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(picture.pixels.as_flattened())?;
        writer.finish()
    });
    written.expect("a picture has a pixel for each row and column, and memory takes any write");
    file
}

/// Reads a file with any kind of colour, and ignores its transparency.
pub fn from_png(file: &[u8]) -> Result<Picture, String> {
    let mut decoder = Decoder::new(Cursor::new(file));
    decoder.set_transformations(Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(|error| error.to_string())?;
    let size = reader.output_buffer_size().filter(|&size| size <= MAX_BYTES);
    let mut bytes = vec![0; size.ok_or("it is larger than any bitmap")?];
    let frame = reader.next_frame(&mut bytes).map_err(|error| error.to_string())?;
    let pixels = bytes[..frame.buffer_size()].chunks(frame.color_type.samples());
    let colour = |samples: &[u8]| match *samples {
        [red, green, blue, ..] => [red, green, blue],
        _ => [samples[0]; 3],
    };
    Ok(Picture { columns: frame.width, rows: frame.height, pixels: pixels.map(colour).collect() })
}
