// VTK's XML formats, through VTK.
#include "io/image/VtkFiles.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"
#include "io/image/VtkArrays.h"
#include "io/text/ClassicNumbers.h"
#include "surface/Surface.h"

#ifdef PHOTOACOUSTIC_USE_VTK
#  include <vtkCallbackCommand.h>
#  include <vtkCellArray.h>
#  include <vtkCellData.h>
#  include <vtkDoubleArray.h>
#  include <vtkExecutive.h>
#  include <vtkImageData.h>
#  include <vtkInformation.h>
#  include <vtkIntArray.h>
#  include <vtkMatrix3x3.h>
#  include <vtkNew.h>
#  include <vtkPointData.h>
#  include <vtkPolyData.h>
#  include <vtkStreamingDemandDrivenPipeline.h>
#  include <vtkStringArray.h>
#  include <vtkXMLDataElement.h>
#  include <vtkXMLDataParser.h>
#  include <vtkXMLImageDataReader.h>
#  include <vtkXMLImageDataWriter.h>
#  include <vtkXMLPolyDataWriter.h>
#endif

namespace itk::pat
{
#ifdef PHOTOACOUSTIC_USE_VTK
namespace
{
void
Save(vtkXMLWriter & writer, vtkDataSet & data, const std::string & path, const Provenance & provenance)
{
  std::vector<Labels::Field> fields = provenance.labels.Fields();
  fields.insert(fields.begin(),
                { { "photoacoustic_version", Text("itkpat ", Version()) },
                  { "photoacoustic_parameters", Printable(provenance.parameters) } });
  for (const auto & [key, text] : fields)
  {
    const vtkNew<vtkStringArray> field;
    field->SetName(key.c_str());
    field->InsertNextValue(text);
    data.GetFieldData()->AddArray(field);
  }
  const ClassicNumbers numbers;
  // Floats hardly compress, and base64 keeps the file well-formed XML whatever the text and the numbers are.
  writer.SetCompressorTypeToNone();
  writer.SetDataModeToBinary();
  writer.SetHeaderTypeToUInt64();
  writer.WriteToOutputStringOn();
  writer.SetInputData(&data);
  if (writer.Write() != 1)
  {
    Fail("VTK could not encode " + Named(path) + ".");
  }
  WriteText(path, writer.GetOutputString());
}

[[noreturn]] void
RefuseDamaged(const std::string & path)
{
  Refuse(Named(path), " is cut short or damaged. Save or copy it again.");
}

/** VTK takes a spacing of 1 where the file states none. */
bool
StatesSpacing(vtkXMLReader & reader)
{
  vtkXMLDataElement * root = reader.GetXMLParser() != nullptr ? reader.GetXMLParser()->GetRootElement() : nullptr;
  vtkXMLDataElement * image = root != nullptr ? root->FindNestedElementWithName("ImageData") : nullptr;
  return image == nullptr || image->GetAttribute("Spacing") != nullptr;
}

FileAxes
PointsOf(vtkImageData & image, bool hasSpacing)
{
  const int *          extent = image.GetExtent();
  const vtkMatrix3x3 * turn = image.GetDirectionMatrix();
  Vec3                 origin;
  image.TransformIndexToPhysicalPoint(extent[0], extent[2], extent[4], origin.data());
  FileAxes points(3);
  for (int axis = 0; axis < 3; ++axis)
  {
    points[axis] = { static_cast<std::size_t>(std::max(image.GetDimensions()[axis], 0)),
                     hasSpacing ? image.GetSpacing()[axis] : 0.0,
                     origin[axis],
                     Vec3{ turn->GetElement(0, axis), turn->GetElement(1, axis), turn->GetElement(2, axis) } };
  }
  return points;
}
} // namespace

void
RequireVtk()
{}

void
WriteVti(const std::string & path, const Picture & picture, const Provenance & provenance)
{
  const auto & [dimension, size, spacing, origin, axes] = picture.grid;
  const auto values = vtkSmartPointer<vtkDataArray>::Take(
    vtkDataArray::CreateDataArray(picture.bytesPerPixel == sizeof(float) ? VTK_FLOAT : VTK_DOUBLE));
  values->SetName(provenance.labels.maps.empty() ? "pressure" : provenance.labels.maps[0].c_str());
  values->SetVoidArray(const_cast<void *>(picture.pixels), static_cast<vtkIdType>(Count(size)), 1);
  const vtkNew<vtkImageData> image;
  image->SetDimensions(static_cast<int>(size[0]), static_cast<int>(size[1]), static_cast<int>(size[2]));
  image->SetSpacing(spacing.data());
  image->SetOrigin(origin.data());
  image->SetDirectionMatrix(
    axes[0][0], axes[1][0], axes[2][0], axes[0][1], axes[1][1], axes[2][1], axes[0][2], axes[1][2], axes[2][2]);
  image->GetPointData()->SetScalars(values);
  Save(*vtkNew<vtkXMLImageDataWriter>(), *image, path, provenance);
}

ArrayPointer
OpenVti(const std::string & path, const ArrayRequest & request)
{
  const ClassicNumbers             numbers;
  bool                             failed = false;
  const vtkNew<vtkCallbackCommand> onError; // in place of VTK's printing
  onError->SetClientData(&failed);
  onError->SetCallback([](vtkObject *, unsigned long, void * flag, void *) { *static_cast<bool *>(flag) = true; });
  const vtkNew<vtkXMLImageDataReader> reader;
  reader->AddObserver(vtkCommand::ErrorEvent, onError);
  reader->GetExecutive()->AddObserver(vtkCommand::ErrorEvent, onError);
  reader->SetParserErrorObserver(onError);
  reader->SetFileName(path.c_str());
  reader->UpdateInformation();
  std::array<int, 6> extent{};
  reader->GetOutputInformation(0)->Get(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), extent.data());
  double count = 1.0;
  for (std::size_t axis = 0; axis < 3; ++axis)
  {
    count *= std::max(1.0 + extent[2 * axis + 1] - extent[2 * axis], 0.0);
  }
  if (!failed)
  {
    // Each array, the reader's buffer and our copy may be of doubles.
    const int copies = reader->GetNumberOfPointArrays() + reader->GetNumberOfCellArrays() + 2;
    RequireMemory(count * copies * sizeof(double), "Reading " + Named(path), "Check that it is the right file.");
    reader->Update();
  }
  if (failed || count == 0.0)
  {
    RefuseDamaged(path);
  }
  vtkImageData &              image = *reader->GetOutput();
  std::vector<VtkArray>       arrays;
  std::vector<vtkDataArray *> contents;
  for (vtkDataSetAttributes * data : std::array<vtkDataSetAttributes *, 2>{ image.GetPointData(), image.GetCellData() })
  {
    for (int n = 0; n < data->GetNumberOfArrays(); ++n)
    {
      if (vtkDataArray * content = data->GetArray(n))
      {
        arrays.push_back({ content->GetName() != nullptr ? content->GetName() : "",
                           data == image.GetCellData(),
                           content == data->GetScalars(),
                           static_cast<std::size_t>(content->GetNumberOfComponents()) });
        contents.push_back(content);
      }
    }
  }
  const FileAxes    points = PointsOf(image, StatesSpacing(*reader));
  const std::size_t index = ChooseVtkArray(arrays, points, request, path);
  const FileAxes    axes = VtkAxes(points, arrays[index].onCells);
  if (static_cast<double>(contents[index]->GetNumberOfTuples()) != ValueCount(ShapeOf(axes)))
  {
    RefuseDamaged(path);
  }
  const auto values = std::make_shared<std::vector<double>>(contents[index]->GetNumberOfTuples());
  for (std::size_t n = 0; n < values->size(); ++n)
  {
    (*values)[n] = contents[index]->GetComponent(static_cast<vtkIdType>(n), 0);
  }
  ArrayPointer array = OpenMemory({ values->data(), "f8", ShapeOf(axes) }, Named(path), values);
  array->format = "VTK XML";
  array->labels = Labels::Read([&image](const std::string & key) {
    auto * field = vtkStringArray::SafeDownCast(image.GetFieldData()->GetAbstractArray(key.c_str()));
    return field != nullptr && field->GetNumberOfValues() > 0 ? std::string(field->GetValue(0)) : "";
  });
  SetAxes(*array, axes);
  return array;
}

void
WriteVtp(const std::string & path, const DetectorGeometry & geometry)
{
  const Surface &              surface = geometry.GetInternalSurface();
  const vtkNew<vtkPoints>      points;
  const vtkNew<vtkCellArray>   vertices;
  const vtkNew<vtkDoubleArray> normals;
  const vtkNew<vtkDoubleArray> weights;
  const vtkNew<vtkIntArray>    numbers;
  points->SetDataTypeToDouble();
  normals->SetNumberOfComponents(3);
  normals->SetName("normal");
  weights->SetName("weight");
  numbers->SetName("detector");
  for (std::size_t i = 0; i < surface.positions.size(); ++i)
  {
    vertices->InsertNextCell({ points->InsertNextPoint(surface.positions[i].data()) });
    normals->InsertNextTuple(surface.normals[i].data());
    weights->InsertNextValue(surface.weights[i]);
    numbers->InsertNextValue(static_cast<int>(i));
  }
  const vtkNew<vtkPolyData> detectors;
  detectors->SetPoints(points);
  detectors->SetVerts(vertices);
  detectors->GetPointData()->SetNormals(normals);
  detectors->GetPointData()->SetScalars(weights);
  detectors->GetPointData()->AddArray(numbers);
  Save(*vtkNew<vtkXMLPolyDataWriter>(), *detectors, path, {});
}
#else
void
RequireVtk()
{
  Refuse("This build has no VTK, so it knows no .vti, .vtp or .pvd files. Use .nrrd, or build with "
         "Photoacoustic_USE_VTK.");
}

void
WriteVti(const std::string &, const Picture &, const Provenance &)
{
  RequireVtk();
}

ArrayPointer
OpenVti(const std::string &, const ArrayRequest &)
{
  RequireVtk();
  return nullptr;
}

void
WriteVtp(const std::string &, const DetectorGeometry &)
{
  RequireVtk();
}
#endif

void
WritePvd(const std::string & path, const std::vector<std::string> & fileNames)
{
  std::string xml =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n";
  for (std::size_t step = 0; step < fileNames.size(); ++step)
  {
    xml += Text("    <DataSet timestep=\"", step, "\" part=\"0\" file=\"");
    for (const char c : fileNames[step])
    {
      xml +=
        std::string_view("<>&\"'").find(c) != std::string_view::npos ? Text("&#", int{ c }, ";") : std::string(1, c);
    }
    xml += "\"/>\n";
  }
  WriteText(path, xml + "  </Collection>\n</VTKFile>\n");
}
} // namespace itk::pat
