// `unmix`: images at several wavelengths to concentrations and the oxygen saturation, one frame at a time.
#include "command/Outputs.h"
#include "itkSaturationPictureWriter.h"
#include "itkSpectralUnmixingImageFilter.h"
#include "itkStackFileReader.h"

#include <filesystem>

namespace itk::pat
{
namespace
{
using StackOfImages = Image<float, 4>; // it takes 2D images and volumes alike
using UnmixingFilter = SpectralUnmixingImageFilter<StackOfImages>;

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
  const auto      isTable = [&error](const std::string & name) { // a folder of images may well be called icg
    return std::filesystem::exists(name, error) && !std::filesystem::is_directory(name, error);
  };
  for (const std::string_view part : isOneFile ? std::vector<std::string_view>{ given } : Split(given, ','))
  {
    const std::string name(Trim(part));
    if (IsAmong(Lower(name), { "hb", "hbo2" }) || (Extension(name).empty() && !isTable(name)))
    {
      spectra->AddBuiltIn(Printable(name));
      continue;
    }
    const ArrayFileReader::Pointer reader = context.Open(name);
    reader->AddSpectraTo(spectra);
    context.Warn(reader->GetWarnings());
  }
  return spectra;
}

class UnmixingJob
{
public:
  explicit UnmixingJob(CommandContext & context)
    : m_Context(context)
    , m_Options(context.options)
  {
    OpenImages();
    m_Spectra = ChooseSpectra(context);
    m_Filter = MakeFilter(m_Options.Words(Flag::Maps));
    if (!m_Filter->GetWarning().empty())
    {
      context.Warn(m_Filter->GetWarning());
    }
  }

  void
  Run()
  {
    StackOutput       output = OpenOutputs();
    const std::string summary = Summary();
    for (std::size_t n = 0; n < m_Frames.size(); ++n)
    {
      const auto    count = static_cast<double>(m_Frames.size());
      const float * maps = MapsOf(*m_Filter, n, static_cast<double>(n) / count, static_cast<double>(n + 1) / count);
      for (std::size_t map = 0; map < Maps().size(); ++map)
      {
        output.Add(m_Grid, maps + map * Count(m_Grid.size), summary);
      }
      CountMasked(maps, m_Frames[n]);
      if (n == 0 && !m_Pictures.empty())
      {
        WithDimension(m_Grid.dimension, [&](auto dimension) { this->DrawSaturation<dimension>(1.0 / count); });
      }
    }
    m_Context.Note(summary);
    ReportMasked();
    Findings & findings = m_Context.findings;
    findings.Add("maps", Maps());
    findings.Add("chromophores", m_Spectra->GetNames());
    findings.Add("wavelength_values", m_Wavelengths, "nm");
    findings.Add("frames", m_Frames.size());
    findings.Add("condition_number", m_Filter->GetConditionNumber());
  }

private:
  void
  OpenImages()
  {
    for (const CommandContext::Input & input : m_Context.inputs)
    {
      if (const auto * path = std::get_if<std::string>(&input))
      {
        m_Reader->AddFileName(m_Context.Reads(*path));
      }
      else
      {
        m_Reader->AddArray(std::get<PhotoacousticArrayView>(input));
      }
    }
    m_Reader->SetDataset(m_Options.String(Flag::Dataset));
    m_Reader->SetNanometres(m_Options.PositiveList(Flag::Nm));
    m_Reader->SetSpaceDimension(static_cast<unsigned>(m_Options.Integer(Flag::Dimension, 2).value_or(0)));
    const StackInformation & stack = m_Reader->ReadInformation();
    m_Context.Warn(stack.warnings);
    if (!stack.labels.maps.empty())
    {
      Refuse(stack.name,
             " holds the maps ",
             Printable(Join(stack.labels.maps, ", ")),
             ", not images at several wavelengths.");
    }
    if (stack.labels.wavelengths.empty())
    {
      Refuse(
        stack.name,
        " does not say at which wavelengths its images were taken. Give them with --nm, such as --nm 700,800,850.");
    }
    const Sizes frames = m_Options.Indices(Flag::Frame, stack.numberOfFrames);
    const Sizes wavelengths = m_Options.Indices(Flag::Wavelength, stack.imagesPerFrame);
    m_Frames = m_Options.IndicesOrAll(Flag::Frame, stack.numberOfFrames);
    m_Reader->SetFrames({ frames.begin(), frames.end() });
    m_Reader->SetWavelengths({ wavelengths.begin(), wavelengths.end() });
    m_Reader->UpdateOutputInformation();
    m_Wavelengths = StackLabels::Of(m_Reader->GetOutput()->GetMetaDataDictionary()).wavelengths;
    m_Grid = WithDimension(stack.labels.dimension,
                           [&](auto dimension) { return GridOfSlice<dimension>(*m_Reader->GetOutput()); });
  }

  [[nodiscard]] const std::vector<std::string> &
  Maps() const
  {
    return m_Filter->GetUsedMaps();
  }

  [[nodiscard]] UnmixingFilter::Pointer
  MakeFilter(const std::vector<std::string> & maps) const
  {
    auto filter = UnmixingFilter::New();
    filter->SetInput(m_Reader->GetOutput());
    filter->SetSpectra(m_Spectra);
    filter->SetMaps(maps);
    filter->SetNonnegative(m_Options.Has(Flag::Nonnegative));
    filter->UpdateOutputInformation();
    return filter;
  }

  /** Those of the n-th chosen frame, one after the other. The work fills a span of the progress. */
  const float *
  MapsOf(UnmixingFilter & filter, std::size_t n, double from, double to) const
  {
    StackOfImages &   maps = *filter.GetOutput();
    const std::size_t count = filter.GetUsedMaps().size();
    maps.SetRequestedRegion(PieceFrom(maps.GetLargestPossibleRegion(), m_Grid.dimension, n * count, count));
    m_Context.Update(filter, from, to);
    return maps.GetBufferPointer();
  }

  void
  CountMasked(const float * map, std::size_t frame)
  {
    const std::size_t pixels = Count(m_Grid.size);
    const std::size_t masked = std::count_if(map, map + pixels, [](float value) { return std::isnan(value); });
    m_MaskedPixels += masked;
    if (masked == pixels)
    {
      m_MaskedFrames.push_back(frame);
    }
  }

  void
  ReportMasked() const
  {
    if (m_MaskedPixels > 0)
    {
      m_Context.Note(
        Text("Note: ", m_MaskedPixels, " pixel(s) are NaN or infinite at some wavelength, and so NaN in the maps."));
    }
    if (!m_MaskedFrames.empty())
    {
      m_Context.Warn(Text("No pixel is finite at all wavelengths in ",
                          m_MaskedFrames.size(),
                          " frame(s), first in frame ",
                          m_MaskedFrames[0],
                          ", so those maps are all NaN. If an image is missing, leave it out with --wavelength."));
    }
  }

  StackOutput
  OpenOutputs()
  {
    std::vector<std::string> files;
    for (const std::string & output : m_Context.outputs)
    {
      if (Extension(output) == ".vti" && Maps().size() > 1)
      {
        Refuse(Named(output), " can hold only one map. Write .pvd, .nrrd or .npy, or choose one with --maps.");
      }
      if (Extension(output) == ".png" && IsAmong("so2", Maps()))
      {
        m_Pictures.push_back(m_Context.staging->Add(output));
      }
      else
      {
        files.push_back(output);
      }
    }
    if (m_Pictures.empty())
    {
      m_Context.WarnIdle({ Flag::BloodThreshold }, "without a .png output of so2");
    }
    const StackLabels labels = StackLabels::Of(m_Filter->GetOutput()->GetMetaDataDictionary());
    Axes              axes = ImageAxes(m_Grid);
    for (PhotoacousticArray::Axis & axis : axes)
    {
      axis.unit = m_Reader->ReadInformation().hasGrid ? axis.unit : "";
    }
    const std::size_t   ofMaps = Maps().size() > 1 ? 1 : 0;
    std::vector<double> numbers(Maps().size());
    std::iota(numbers.begin(), numbers.end(), 0.0);
    axes.insert(axes.begin(), ofMaps, { "map", "", numbers });
    axes.insert(axes.begin(), labels.shape.size() - ofMaps, { "frame", "", { m_Frames.begin(), m_Frames.end() } });

    StackOutput output(m_Context, files, labels);
    output.FollowPictureFlags();
    output.KeepAs(axes);
    return output;
  }

  /** Of the first frame, over the mean of its images. */
  template <unsigned int VDimension>
  void
  DrawSaturation(double progress) const
  {
    const UnmixingFilter::Pointer filter = MakeFilter({ "total", "so2" });
    const float *                 total = MapsOf(*filter, 0, progress, progress);
    const std::size_t             pixels = Count(m_Grid.size);
    const auto                    anatomy = NewImageOn<VDimension>(m_Grid);
    for (std::size_t n = 0; n < m_Wavelengths.size() * pixels; ++n)
    {
      anatomy->GetBufferPointer()[n % pixels] +=
        m_Reader->GetOutput()->GetBufferPointer()[n] / static_cast<float>(m_Wavelengths.size());
    }
    const auto writer = SaturationPictureWriter<Image<float, VDimension>>::New();
    writer->SetInput(anatomy);
    writer->SetTotal(ImageOn<VDimension>(m_Grid, total));
    writer->SetSaturation(ImageOn<VDimension>(m_Grid, total + pixels));
    SetPictureFlags(*writer, m_Context);
    if (const std::optional<double> threshold = m_Options.Number(Flag::BloodThreshold))
    {
      if (*threshold < 0.0)
      {
        m_Options.Reject(Flag::BloodThreshold, "must not be negative");
      }
      writer->SetThreshold(*threshold);
    }
    for (const std::string & path : m_Pictures)
    {
      writer->SetFileName(path);
      writer->Write();
    }
    if (m_Frames.size() > 1)
    {
      m_Context.Note(Text("Note: the picture shows frame ", m_Frames[0], ". Choose another with --frame."));
    }
  }

  [[nodiscard]] std::string
  Summary() const
  {
    std::vector<std::string> numbers(m_Wavelengths.size());
    std::transform(m_Wavelengths.begin(), m_Wavelengths.end(), numbers.begin(), Text<double>);
    const std::size_t frames = m_Frames.size();
    return Text(frames > 1 ? Text(frames, " frames of ") : "",
                SizeText(m_Grid),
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

  CommandContext &                        m_Context;
  const Options &                         m_Options;
  StackFileReader<StackOfImages>::Pointer m_Reader = StackFileReader<StackOfImages>::New();
  Grid                                    m_Grid;
  Sizes                                   m_Frames;      /**< The chosen ones. */
  std::vector<double>                     m_Wavelengths; /**< The chosen ones, in nm. */
  ChromophoreSpectra::Pointer             m_Spectra;
  UnmixingFilter::Pointer                 m_Filter;
  std::vector<std::string>                m_Pictures; /**< The PNGs of the saturation, as they are staged. */
  std::size_t                             m_MaskedPixels = 0;
  Sizes                                   m_MaskedFrames; /**< Those of which no pixel is left. */
};
} // namespace

void
Unmix(CommandContext & context)
{
  context.RequireOutput();
  UnmixingJob(context).Run();
}
} // namespace itk::pat
