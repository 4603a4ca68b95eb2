#pragma once

#include <qgsabstractdatabaseproviderconnection.h>
#include <qgsdatasourceuri.h>
#include <qgsprovidermetadata.h>
#include <qgsproviderregistry.h>

#include <memory>

#include "messages.h"

namespace convex_cover {

/// Runs the statements, as one transaction, in the database that the layer's URI names.
inline QList<QVariantList> runSql(const QString& uri, const QString& sql) {
  QgsProviderMetadata* provider = QgsProviderRegistry::instance()->providerMetadata("postgres");
  if (provider == nullptr) fail(tr("This QGIS has no PostgreSQL provider. Use a GeoPackage."));
  try {
    const std::unique_ptr<QgsAbstractProviderConnection> connection(
        provider->createConnection(QgsDataSourceUri(uri).connectionInfo(false), {}));
    return static_cast<QgsAbstractDatabaseProviderConnection&>(*connection).executeSql(sql);
  } catch (const QgsProviderConnectionException& error) {
    fail(tr("The database refused a request: %1\nCheck the connection, your rights, and whether a "
            "view depends on the table.")
             .arg(QgsDataSourceUri::removePassword(error.what())));
  }
}

}  // namespace convex_cover
