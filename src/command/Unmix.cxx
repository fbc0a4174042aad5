// `unmix`: images at several wavelengths to concentrations and the oxygen saturation, one frame at a time.
#include "command/SpectralImages.h"
#include "core/Memory.h"
#include "io/file/Files.h"
#include "io/picture/Saturation.h"
#include "io/text/SpectraTable.h"
#include "itkSpectralUnmixingImageFilter.h"

#include <filesystem>
#include <numeric>

namespace itk::pat
{
namespace
{
/** The images of one frame, as pixels, rows and wavelengths. A volume's slices count as further rows. */
using FrameOfImages = Image<float, 3>;
using UnmixingFilter = SpectralUnmixingImageFilter<FrameOfImages>;

ChromophoreSpectra::Pointer
ChooseSpectra(CommandContext & context)
{
  auto              spectra = ChromophoreSpectra::New();
  const std::string given = context.options.String(Flag::Chromophores);
  if (given.empty())
  {
    spectra->AddBlood();
    return spectra;
  }
  std::error_code error;
  const bool      isOneFile = std::filesystem::is_regular_file(given, error) && given.find(',') != std::string::npos;
  for (const std::string_view part : isOneFile ? std::vector<std::string_view>{ given } : Split(given, ','))
  {
    const std::string name(Trim(part));
    if (IsAmong(Lower(name), { "hb", "hbo2" }) || (Extension(name).empty() && !std::filesystem::exists(name, error)))
    {
      spectra->AddBuiltIn(Printable(name));
      continue;
    }
    const Table table = ParseTable(ReadBytes(context.Reads(name)), Named(name));
    for (const std::string & warning : table.warnings)
    {
      context.Warn(warning);
    }
    AddSpectraFromTable(table, *spectra);
  }
  return spectra;
}

class UnmixingJob
{
public:
  explicit UnmixingJob(CommandContext & context)
    : m_Context(context)
    , m_Images(context)
    , m_Spectra(ChooseSpectra(context))
    , m_Pixels(Count(m_Images.grid.size))
  {
    const Extent &   size = m_Images.grid.size;
    constexpr double Copies = 3.0; // ours, the filter's, and one as doubles while it is read
    RequireMemory(Copies * sizeof(float) * ValueCount({ m_Pixels, m_Images.wavelengths.size() }),
                  "One frame at all its wavelengths",
                  "Choose fewer with --wavelength.");
    m_Frame->SetRegions(FrameOfImages::SizeType{ { size[0], size[1] * size[2], m_Images.wavelengths.size() } });
    m_Frame->Allocate();
    m_Filter = MakeFilter(context.options.Words(Flag::Maps));
    if (!m_Filter->GetWarning().empty())
    {
      context.Warn(m_Filter->GetWarning());
    }
    OpenOutputs();
  }

  void
  Run()
  {
    const std::string summary = Summary();
    const Provenance  provenance{ m_Context.options.CommandLine() + " | " + summary,
                                 "",
                                 { {}, Maps(), m_Images.grid.dimension } };
    const auto        frames = static_cast<double>(m_Images.frames.size());
    for (std::size_t n = 0; n < m_Images.frames.size(); ++n)
    {
      m_Images.Read(n, m_Frame->GetBufferPointer());
      m_Frame->Modified();
      UpdateOnFrame(*m_Filter, n, static_cast<double>(n) / frames, static_cast<double>(n + 1) / frames);
      for (std::size_t map = 0; map < Maps().size(); ++map)
      {
        for (const auto & sink : m_Sinks)
        {
          sink->Add({ m_Images.grid, m_Filter->GetOutput()->GetBufferPointer() + map * m_Pixels }, provenance);
        }
      }
      if (n == 0 && !m_Pictures.empty())
      {
        DrawSaturation();
      }
    }
    for (const auto & sink : m_Sinks)
    {
      sink->Finish();
    }
    m_Context.Note(summary);
    Report();
  }

private:
  [[nodiscard]] const std::vector<std::string> &
  Maps() const
  {
    return m_Filter->GetUsedMaps();
  }

  [[nodiscard]] UnmixingFilter::Pointer
  MakeFilter(const std::vector<std::string> & maps) const
  {
    auto filter = UnmixingFilter::New();
    filter->SetInput(m_Frame);
    filter->SetWavelengths(m_Images.wavelengths);
    filter->SetSpectra(m_Spectra);
    filter->SetMaps(maps);
    filter->SetNonnegative(m_Context.options.Has(Flag::Nonnegative));
    filter->UpdateOutputInformation();
    return filter;
  }

  void
  UpdateOnFrame(UnmixingFilter & filter, std::size_t n, double from, double to) const
  {
    try
    {
      m_Context.Update(filter, from, to);
    }
    catch (const PhotoacousticInputError & error)
    {
      Refuse(m_Images.hasFrameAxis ? Text("In frame ", m_Images.frames[n], ": ") : "", error.GetDescription());
    }
  }

  void
  OpenOutputs()
  {
    Axes axes;
    if (m_Images.hasFrameAxis)
    {
      axes.push_back({ "frame", "", { m_Images.frames.begin(), m_Images.frames.end() } });
    }
    if (Maps().size() > 1)
    {
      axes.push_back({ "map", "", std::vector<double>(Maps().size()) });
      std::iota(axes.back().coordinates.begin(), axes.back().coordinates.end(), 0.0);
    }
    Sizes stack;
    for (const auto & axis : axes)
    {
      stack.push_back(axis.coordinates.size());
    }
    const Options & options = m_Context.options;
    m_Style = { options.Positive(Flag::DynamicRange) };
    if (options.Has(Flag::DepthDown))
    {
      m_Style.depth = Vec3{ 0.0, 1.0, 0.0 };
    }
    for (const std::string & output : m_Context.outputs)
    {
      const std::string extension = Extension(output);
      if (extension == ".png" && IsAmong("so2", Maps()))
      {
        m_Pictures.push_back(m_Context.staging->Add(output));
        continue;
      }
      if (extension == ".vti" && Maps().size() > 1)
      {
        Refuse(Named(output), " can hold only one map. Write .pvd, .nrrd or .npy, or choose one with --maps.");
      }
      m_Sinks.push_back(OpenImageSink(
        output, ValueCount(stack) > 1.0 || extension == ".npy" ? stack : Sizes(), *m_Context.staging, m_Style));
    }
    if (m_Pictures.empty())
    {
      m_Context.WarnIdle({ Flag::BloodThreshold }, "without a .png output of so2");
    }
    if (m_Context.keepResult)
    {
      for (PhotoacousticArray::Axis & axis : ImageAxes(m_Images.grid))
      {
        axis.unit = m_Images.hasGrid ? axis.unit : "";
        axes.push_back(std::move(axis));
      }
      m_Sinks.push_back(m_Context.KeepAs(axes));
    }
  }

  /** The anatomy is the mean of the frame's images. */
  void
  DrawSaturation() const
  {
    const UnmixingFilter::Pointer filter = MakeFilter({ "total", "so2" });
    m_Context.UseThreads(*filter);
    filter->Update();
    const std::size_t  count = m_Images.wavelengths.size();
    std::vector<float> anatomy(m_Pixels);
    for (std::size_t n = 0; n < count * m_Pixels; ++n)
    {
      anatomy[n % m_Pixels] += m_Frame->GetBufferPointer()[n] / static_cast<float>(count);
    }
    const float * total = filter->GetOutput()->GetBufferPointer();
    for (const std::string & path : m_Pictures)
    {
      WriteSaturation(
        path,
        { m_Images.grid, anatomy.data(), total, total + m_Pixels, m_Context.options.Number(Flag::BloodThreshold) },
        m_Style);
    }
    if (m_Images.frames.size() > 1)
    {
      m_Context.Note(Text("Note: the picture shows frame ", m_Images.frames[0], ". Choose another with --frame."));
    }
  }

  [[nodiscard]] std::string
  Summary() const
  {
    std::vector<std::string> numbers(m_Images.wavelengths.size());
    std::transform(m_Images.wavelengths.begin(), m_Images.wavelengths.end(), numbers.begin(), Text<double>);
    const std::size_t frames = m_Images.frames.size();
    return Text(frames > 1 ? Text(frames, " frames of ") : "",
                SizeText(m_Images.grid),
                " pixels at ",
                Join(numbers, ", "),
                " nm; ",
                m_Filter->GetNonnegative() ? "non-negative " : "",
                "least squares for ",
                Join(m_Spectra->GetNames(), ", "),
                "; maps ",
                Join(Maps(), ", "),
                "; light fluence is not corrected");
  }

  void
  Report() const
  {
    Findings & findings = m_Context.findings;
    findings.Add("maps", Maps());
    findings.Add("chromophores", m_Spectra->GetNames());
    findings.Add("wavelength_values", m_Images.wavelengths, "nm");
    findings.Add("frames", m_Images.frames.size());
    findings.Add("condition_number", m_Filter->GetConditionNumber());
  }

  CommandContext &                        m_Context;
  SpectralImages                          m_Images;
  ChromophoreSpectra::Pointer             m_Spectra;
  std::size_t                             m_Pixels;
  FrameOfImages::Pointer                  m_Frame = FrameOfImages::New();
  UnmixingFilter::Pointer                 m_Filter;
  PictureStyle                            m_Style;
  std::vector<std::unique_ptr<ImageSink>> m_Sinks;
  std::vector<std::string>                m_Pictures; /**< The PNGs of the saturation, as they are staged. */
};
} // namespace

void
Unmix(CommandContext & context)
{
  context.RequireOutput();
  UnmixingJob(context).Run();
}
} // namespace itk::pat
