#include <QFileInfo>

#include "messages.h"
#include "writing/file_writer.h"
#include "writing/format_limits.h"
#include "writing/staged_files.h"
#include "writing/staged_output.h"
#include "writing/table_transaction.h"

namespace convex_cover {
namespace {

class FileOutput : public StagedOutput {
 public:
  FileOutput(const Table& table, const Destination& destination, OutputSession& session)
      : destination_(destination), session_(session), files_(destination_) {
    const FittedTable fitted = fitToFormat(table, destination, session.progress);
    staged_ = writeFile(files_.pathFor(QFileInfo(destination.place.file).fileName()), fitted.table,
                        destination, session.context, session.progress);
    if (fitted.droppedLists > 0) {
      writeLinks(table, fitted.droppedLists);
    } else if (table.links && QFileInfo::exists(linksPath()) &&
               session.userOf(linksPath()).isEmpty()) {
      session.progress.warn(tr("%1 is not from this run, and may not match it.").arg(linksPath()));
    }
    for (const QString& path : files_.targets()) {
      const QString user = path == destination.place.file ? QString() : session.userOf(path);
      if (!user.isEmpty() && user != destination.parameter) {
        fail(tr("%1 needs the file %2, which would overwrite %3. Choose another name.")
                 .arg(destination.parameter, path, user));
      }
    }
  }

  void prepare() override {
    const QString& path = destination_.place.file;
    const auto container = session_.newContainers.find(path);
    const bool joinsNewFile = container != session_.newContainers.end();
    isCopied_ =
        joinsNewFile || session_.transactions.contains(path) || holdsOtherTables(destination_);
    if (!isCopied_) {
      session_.newContainers[path] = staged_;
      return;
    }
    if (destination_.kind == Destination::Kind::kFile) {
      session_.progress.inform(tr("%1 keeps its other layers; the result is its layer “%2”.")
                                   .arg(destination_.uri, destination_.layerName));
    }
    std::shared_ptr<TableTransaction>& transaction = session_.transactions[path];
    if (!transaction) {
      transaction =
          std::make_shared<TableTransaction>(joinsNewFile ? container->second : path, destination_);
    }
    transaction->replaceTable(staged_, destination_, session_.progress);
    if (joinsNewFile) {
      transaction->commit();
      session_.transactions.erase(path);
    }
  }

  QString install() override {
    const QString name = QFileInfo(staged_).fileName();
    if (!isCopied_) files_.install(name);
    if (isCopied_ || destination_.kind == Destination::Kind::kTableInFile) {
      return destination_.uri + "|layername=" + destination_.layerName;
    }
    const QFileInfo asked(destination_.place.file);
    return name == asked.fileName() ? destination_.uri : asked.path() + '/' + name;
  }

  void keep() override {
    files_.keep();
    // QGIS shares open files between layers, and one that it opened earlier lacks the new table.
    for (const QString& path : {destination_.uri, destination_.place.file})
      compat::forgetOpenFile(path);
  }

 private:
  QString linksPath() const {
    const QFileInfo file(destination_.place.file);
    return file.path() + '/' + file.completeBaseName() + "_links.csv";
  }

  void writeLinks(const Table& table, std::size_t droppedLists) {
    session_.progress.warn(tr("%1 list(s) of IDs do not fit the format of %2, and are NULL there. "
                              "Every link is in %3.")
                               .arg(QString::number(droppedLists), destination_.uri, linksPath()));
    if (session_.userOf(linksPath()) == table.linksParameter) return;
    Destination csv = destination_;
    csv.driver = "CSV";
    csv.uri = linksPath();
    writeFile(files_.pathFor(QFileInfo(csv.uri).fileName()),
              fitToFormat(*table.links, csv, session_.progress).table, csv, session_.context,
              session_.progress);
  }

  const Destination destination_;
  OutputSession& session_;
  StagedFiles files_;
  QString staged_;
  bool isCopied_ = false;  ///< Into a file that holds other tables.
};

}  // namespace

std::unique_ptr<StagedOutput> stageFile(const Table& table, const Destination& destination,
                                        OutputSession& session) {
  return std::make_unique<FileOutput>(table, destination, session);
}

}  // namespace convex_cover
