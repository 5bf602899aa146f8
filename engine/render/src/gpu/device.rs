//! The host's device, and the few things that are asked of it.

use callout_core::error::Error;
use wgpu::{ErrorFilter, TextureFormat, TextureUsages};

/// What to do on this system when there is no adapter.
#[doc(hidden)]
pub const DRIVER_ADVICE: &str = cfg_select! {
    windows => "update the graphics card's driver",
    target_os = "macos" => "use a Mac that has Metal",
    _ => "install a Vulkan or OpenGL driver (Mesa's mesa-vulkan-drivers needs no GPU)",
};

#[derive(Debug)]
pub(super) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

impl Gpu {
    /// A buffer with these contents. Fails if the device is lost.
    pub fn buffer(&self, usage: wgpu::BufferUsages, bytes: &[u8]) -> Result<wgpu::Buffer, Error> {
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("callout"),
            size: bytes.len() as u64,
            usage,
            mapped_at_creation: true,
        });
        buffer.get_mapped_range_mut(..).map_err(lost)?.copy_from_slice(bytes);
        buffer.unmap();
        Ok(buffer)
    }

    /// A texture for shaders to read, of this width, height and number of layers.
    pub fn texture(&self, label: &str, format: TextureFormat, size: [u32; 3]) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: extent(size),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
            view_formats: &[],
        })
    }

    /// A group of resources, bound in order from 0.
    pub fn bind_group<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries = &(0..).zip(resources).map(entry).collect::<Vec<_>>();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
    }

    /// Writes `rows` equal rows of texels, the first of them at x, y and layer z.
    pub fn write(&self, texture: &wgpu::Texture, [x, y, z]: [u32; 3], rows: u32, texels: &[u8]) {
        let row_bytes = texels.len() as u32 / rows;
        let width = row_bytes / texture.format().block_copy_size(None).unwrap_or(1);
        let origin = wgpu::Origin3d { x, y, z };
        self.queue.write_texture(
            wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() },
            texels,
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() },
            extent([width, rows, 1]),
        );
    }
}

fn lost(error: impl std::fmt::Display) -> Error {
    Error::Gpu(format!("the GPU device is lost or out of memory: {error}"))
}

/// Fails if the device is lost, which no error scope is told of.
pub(crate) fn check(device: &wgpu::Device) -> Result<(), Error> {
    let (size, usage) = (wgpu::MAP_ALIGNMENT, wgpu::BufferUsages::MAP_WRITE);
    let descriptor = wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: true };
    device.create_buffer(&descriptor).get_mapped_range(..).map(drop).map_err(lost)
}

/// Whether an adapter draws on the CPU.
///
/// GL cannot say, so wgpu gives [`DeviceType::Other`](wgpu::DeviceType::Other) both for most
/// graphics cards and for the software drivers whose names it does not know.
pub fn is_software(adapter: &wgpu::AdapterInfo) -> bool {
    let name = adapter.name.to_lowercase();
    let names = ["softpipe", "swrast", "software", "basic render", "gdi generic"];
    adapter.device_type == wgpu::DeviceType::Cpu || names.iter().any(|known| name.contains(known))
}

fn extent([width, height, depth_or_array_layers]: [u32; 3]) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers }
}

/// Does some work, and returns the errors that wgpu would otherwise panic with.
pub(crate) fn guarded<T>(
    device: &wgpu::Device,
    work: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    let filters = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory];
    let scopes = filters.map(|filter| device.push_error_scope(filter));
    let result = work();
    let caught = scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop()));
    match caught.reduce(|first, _| first) {
        Some(error) => Err(failed(&error)),
        None => result,
    }
}

/// On one line, where wgpu indents a line for each cause.
fn failed(error: &wgpu::Error) -> Error {
    let words = Vec::from_iter(error.to_string().split_whitespace().map(str::to_owned));
    Error::Gpu(format!("the GPU device failed: {}", words.join(" ")))
}

#[cfg(test)]
mod tests {
    use wgpu::DeviceType::{Cpu, Other};

    #[test]
    fn an_error_is_one_line() {
        let description = "Validation Error\n\nCaused by:\n  In a pipeline\n".to_owned();
        let error = super::failed(&wgpu::Error::Validation { source: "".into(), description });
        assert!(error.to_string().ends_with("failed: Validation Error Caused by: In a pipeline"));
    }

    #[test]
    fn software_is_known_by_its_type_or_its_name() {
        let is_software = |kind, name: &str| {
            let info = wgpu::AdapterInfo::new(kind, wgpu::Backend::Gl);
            super::is_software(&wgpu::AdapterInfo { name: name.into(), ..info })
        };
        assert!(is_software(Cpu, "llvmpipe") && is_software(Other, "softpipe"));
        assert!(is_software(Other, "D3D12 (Microsoft Basic Render Driver)"));
        assert!(!is_software(Other, "NVIDIA GeForce GTX 1060/PCIe/SSE2"));
    }
}
