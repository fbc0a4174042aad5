// Writes images one by one, so that a long stack need not fit in memory. The table of formats is at the end.
#include "io/image/ImageSink.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/array/Npy.h"
#include "io/file/Files.h"
#include "io/image/ImageFiles.h"
#include "io/image/Nifti.h"
#include "io/image/VtkFiles.h"
#include "io/picture/Preview.h"
#include "itk_zlib.h"

#include <cstring>
#include <filesystem>
#include <fstream>
#include <iomanip>

namespace itk::pat
{
namespace
{
namespace fs = std::filesystem;

class FileSink : public ImageSink
{
public:
  FileSink(std::string path, Sizes stack)
    : m_Path(std::move(path))
    , m_Stack(std::move(stack))
    , m_Frames(static_cast<std::size_t>(ValueCount(m_Stack)))
  {}

protected:
  std::string m_Path;
  Sizes       m_Stack;
  std::size_t m_Frames;
  std::size_t m_Added = 0;
};

class NpySink : public FileSink
{
public:
  using FileSink::FileSink;

  void
  Add(const Picture & picture, const Provenance &) override
  {
    if (m_Added++ == 0)
    {
      Sizes shape = m_Stack;
      shape.insert(shape.end(), picture.grid.size.rend() - picture.grid.dimension, picture.grid.size.rend());
      WriteText(m_Path, MakeNpyHeader(shape, picture.bytesPerPixel));
    }
    WriteBytes(m_Path, picture.pixels, picture.Bytes(), true);
  }
};

/** Shows up to 16 images, spread evenly over the stack. */
class PngSink : public FileSink
{
public:
  using FileSink::FileSink;

  void
  Add(const Picture & picture, const Provenance & provenance) override
  {
    if (16 * m_Added++ >= m_Canvases.size() * m_Frames)
    {
      m_Style = picture.style;
      const bool isImage = !provenance.labels.waveModel; // a sinogram's axes have no common unit
      m_Canvases.push_back(MakeCanvas(picture, m_Style, isImage));
    }
  }

  void
  Finish() override
  {
    const Canvas sheet = ContactSheet(m_Canvases);
    WritePng(m_Path, ToGrey(sheet, m_Style), sheet.width, sheet.height);
  }

private:
  PictureStyle        m_Style;
  std::vector<Canvas> m_Canvases;
};

class PvdSink : public FileSink
{
public:
  using FileSink::FileSink;

  void
  Add(const Picture & picture, const Provenance & provenance) override
  {
    m_Names.push_back(
      Text(Printable(fs::path(m_Path).stem().string()), '_', std::setw(4), std::setfill('0'), m_Names.size(), ".vti"));
    WriteVti(fs::path(m_Path).replace_filename(m_Names.back()).string(),
             picture,
             { provenance.parameters, provenance.wave, provenance.labels.OfImage(m_Added++) });
  }

  void
  Finish() override
  {
    WritePvd(m_Path, m_Names);
  }

private:
  std::vector<std::string> m_Names;
};

class VtiSink : public FileSink
{
public:
  using FileSink::FileSink;

  void
  Add(const Picture & picture, const Provenance & provenance) override
  {
    WriteVti(m_Path, picture, provenance);
  }
};

/** Has ITK write a stack of one image, raises the count in the header, and appends the other images. To NIfTI it adds
 * the labels, for which ITK's writer has no place. */
class AppendingSink : public FileSink
{
public:
  using FileSink::FileSink;

  void
  Add(const Picture & picture, const Provenance & provenance) override
  {
    if (m_Added++ > 0)
    {
      WriteBytes(Plain(), picture.pixels, picture.Bytes(), true);
      return;
    }
    WriteImageFile(Plain(), picture, m_Stack.empty() ? 0 : 1, provenance);
    std::string bytes(InputSize(Plain()), '\0');
    std::ifstream(Plain(), std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    if (!m_Stack.empty())
    {
      RaiseCount(bytes, picture.grid.dimension);
    }
    // Readers that take the pixels to follow the header at once keep working where there are no spectra.
    const Labels & labels = provenance.labels;
    if (Extension(Plain()) == ".nii" && !(labels.wavelengths.empty() && labels.maps.empty()))
    {
      AddNiftiComment(bytes, labels.Lines());
    }
    WriteText(Plain(), bytes);
  }

  void
  Finish() override
  {
    if (Plain() == m_Path)
    {
      return;
    }
    std::ifstream plain(Plain(), std::ios::binary);
    gzFile        packed = gzopen(m_Path.c_str(), "wb1");
    bool          written = packed != nullptr;
    for (std::vector<char> block(1 << 18);
         written && plain.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0;)
    {
      written = gzwrite(packed, block.data(), static_cast<unsigned>(plain.gcount())) > 0;
    }
    if (gzclose(packed) != Z_OK || !written)
    {
      Fail("Writing " + Named(fs::path(m_Path).filename().string()) + " failed. The disk may be full.");
    }
    fs::remove(Plain());
  }

private:
  void
  RaiseCount(std::string & bytes, unsigned dimension) const
  {
    if (Extension(Plain()) == ".nii")
    {
      constexpr std::size_t Dim = 40; // the rank and then the sizes, as 16-bit integers
      const auto            rank = static_cast<std::int16_t>(dimension + 1);
      const auto            frames = static_cast<std::int16_t>(m_Frames);
      std::memcpy(&bytes[Dim], &rank, sizeof rank);
      std::memcpy(&bytes[Dim + sizeof frames * rank], &frames, sizeof frames);
      return;
    }
    const std::size_t end =
      bytes.find('\n', bytes.find(Extension(m_Path) == ".nrrd" ? "\nsizes: " : "\nDimSize = ") + 1);
    bytes.replace(end - 1, 1, std::to_string(m_Frames));
  }

  [[nodiscard]] std::string
  Plain() const
  {
    return EndsWith(m_Path, ".gz") ? m_Path.substr(0, m_Path.size() - 3) : m_Path;
  }
};

/** 3D Slicer's sequence: always three axes of space, and then a list. ITK writes the first image, the list is added to
 * its header, and the other images are appended. */
class SequenceSink : public FileSink
{
public:
  using FileSink::FileSink;

  void
  Add(const Picture & picture, const Provenance & provenance) override
  {
    if (m_Added++ > 0)
    {
      WriteBytes(m_Path, picture.pixels, picture.Bytes(), true);
      return;
    }
    Picture volume = picture;
    if (Grid & grid = volume.grid; std::exchange(grid.dimension, 3) == 2)
    {
      grid.spacing[2] = std::min(grid.spacing[0], grid.spacing[1]);
      grid.axes[2] = Cross(grid.axes[0], grid.axes[1]);
    }
    WriteImageFile(m_Path, volume, 0, provenance);
    std::string bytes(InputSize(m_Path), '\0');
    std::ifstream(m_Path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    const auto endOf = [&](const std::string & field) { return bytes.find('\n', bytes.find("\n" + field + ": ") + 1); };
    bytes[endOf("dimension") - 1] = '4';
    bytes.insert(endOf("sizes"), " " + std::to_string(m_Frames));
    bytes.insert(endOf("space directions"), " none");
    bytes.insert(endOf("kinds"), " list");
    std::string index = "\naxis 3 index type:=numeric\naxis 3 index values:=0";
    for (std::size_t n = 1; n < m_Frames; ++n)
    {
      index += " " + std::to_string(n);
    }
    bytes.insert(bytes.find("\n\n"), index);
    WriteText(m_Path, bytes);
  }
};

/** For one image, and for stacks in the formats that cannot be appended to. */
class WholeSink : public FileSink
{
public:
  using FileSink::FileSink;

  void
  Add(const Picture & picture, const Provenance & provenance) override
  {
    if (m_Stack.empty())
    {
      WriteImageFile(m_Path, picture, 0, provenance);
      return;
    }
    if (m_Added == 0)
    {
      if (picture.grid.dimension == 3 && IsAmong(Extension(m_Path), { ".tif", ".tiff", ".vtk" }))
      {
        Refuse("The format ",
               Extension(m_Path),
               " holds no stack of volumes. Write .pvd, .nrrd or .nii, or choose one with --frame and --wavelength.");
      }
      RequireMemory(2.0 * static_cast<double>(picture.Bytes() * m_Frames),
                    "A stack in the format " + Extension(m_Path),
                    "Write .npy, .nrrd or .nii, which are written frame by frame.");
      m_Bytes.resize(picture.Bytes() * m_Frames);
    }
    std::memcpy(&m_Bytes[m_Added++ * picture.Bytes()], picture.pixels, picture.Bytes());
    if (m_Added == m_Frames)
    {
      WriteImageFile(m_Path, { picture.grid, m_Bytes.data(), picture.bytesPerPixel }, m_Frames, provenance);
    }
  }

private:
  std::vector<char> m_Bytes;
};

template <typename TSink>
std::unique_ptr<ImageSink>
Make(const std::string & path, const Sizes & stack)
{
  return std::make_unique<TSink>(path, stack);
}

std::unique_ptr<ImageSink>
MakeAppending(const std::string & path, const Sizes & stack)
{
  return stack.empty() ? Make<WholeSink>(path, stack) : Make<AppendingSink>(path, stack);
}

struct OutputFormat
{
  std::string_view extension;
  std::unique_ptr<ImageSink> (*make)(const std::string & path, const Sizes & stack);
  double mostImages = HUGE_VAL;
  bool   needsVtk = false;
};

/** NIfTI counts in 16 bits. */
constexpr double MostNiftiImages = 32767.0;

/** The formats with a sink of their own. ITK writes the others whole. */
const std::vector<OutputFormat> OutputFormats{
  { ".npy", Make<NpySink> },
  { ".png", Make<PngSink> },
  { ".pvd", Make<PvdSink>, HUGE_VAL, true },
  { ".vti", Make<VtiSink>, 1.0, true },
  { ".seq.nrrd", Make<SequenceSink> },
  { ".nrrd", MakeAppending },
  { ".mha", MakeAppending },
  { ".nii", Make<AppendingSink>, MostNiftiImages },
  { ".nii.gz", Make<AppendingSink>, MostNiftiImages },
};

OutputFormat
FormatOf(const std::string & path)
{
  for (const OutputFormat & format : OutputFormats)
  {
    if (EndsWith(Lower(path), format.extension))
    {
      return format;
    }
  }
  if (!IsImageFormat(path, true))
  {
    Refuse(
      "The output ",
      Named(path),
      " has no known extension. Use .npy, .nrrd, .nhdr, .nii, .nii.gz, .mha, .mhd, .tif, .vtk, .vti, .pvd or .png.");
  }
  return { {}, Make<WholeSink> };
}
} // namespace

std::unique_ptr<ImageSink>
OpenImageSink(const std::string & path, const Sizes & stack, OutputStaging & staging)
{
  const OutputFormat format = FormatOf(path);
  if (format.needsVtk)
  {
    RequireVtk();
  }
  if (ValueCount(stack) > format.mostImages)
  {
    Refuse(Named(path),
           " cannot hold ",
           ValueCount(stack),
           " images. Write .pvd, .nrrd or .npy, or choose fewer with --frame and --wavelength.");
  }
  return format.make(staging.Add(path), stack);
}
} // namespace itk::pat
