#include "qgis/postgres_connection.h"

#include <qgsabstractdatabaseproviderconnection.h>
#include <qgsdatasourceuri.h>
#include <qgsprovidermetadata.h>
#include <qgsproviderregistry.h>

#include "qgis/conversions.h"
#include "support/message.h"

namespace convex_cover {

SqlRunner sqlRunnerOf(const QString& uri) {
  QgsProviderMetadata* provider = QgsProviderRegistry::instance()->providerMetadata("postgres");
  if (provider == nullptr) fail("This QGIS has no PostgreSQL provider. Use a GeoPackage.");
  return [provider, info = QgsDataSourceUri(uri).connectionInfo(false)](const std::string& sql) {
    std::vector<Strings> rows;
    try {
      const std::unique_ptr<QgsAbstractProviderConnection> connection(
          provider->createConnection(info, {}));
      auto& database = static_cast<QgsAbstractDatabaseProviderConnection&>(*connection);
      for (const QVariantList& row : database.executeSql(toQt(sql))) {
        rows.emplace_back();
        for (const QVariant& cell : row) rows.back().push_back(cell.toString().toStdString());
      }
    } catch (const QgsProviderConnectionException& error) {
      failOnRefusal(error.what().toStdString());
    }
    return rows;
  };
}

Place postgresPlaceOf(const QString& uri) {
  const QgsDataSourceUri parts(uri);
  return postgresPlace(sqlRunnerOf(uri), parts.schema().toStdString(), parts.table().toStdString());
}

}  // namespace convex_cover
