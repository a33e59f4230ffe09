@minLength(3)
@maxLength(24)
param name string
param location string
param appPrincipalId string
param analysts string[]
param administrators string[]

var roles = {
  reader: 'acdd72a7-3385-48ef-bd42-f606fba81ae7'
  blobDataOwner: 'b7e6dc6d-f1e8-4753-8033-0f276bb0955b'
  blobDataContributor: 'ba92f5b4-2d11-453d-a403-e96b0029c9fe'
  queueDataContributor: '974c5e8b-45b9-4653-ba55-5f855dd0fb88'
  tableDataContributor: '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'
}

resource account 'Microsoft.Storage/storageAccounts@2025-01-01' = {
  name: name
  location: location
  kind: 'StorageV2'
  sku: {
    name: 'Standard_ZRS'
  }
  properties: {
    allowSharedKeyAccess: false
    allowBlobPublicAccess: false
    defaultToOAuthAuthentication: true
    supportsHttpsTrafficOnly: true
    minimumTlsVersion: 'TLS1_2'
  }
}

resource blobs 'Microsoft.Storage/storageAccounts/blobServices@2025-01-01' = {
  parent: account
  name: 'default'
  properties: {
    deleteRetentionPolicy: {
      enabled: true
      days: 30
    }
    containerDeleteRetentionPolicy: {
      enabled: true
      days: 30
    }
  }
}

// The app creates its other containers, tables and queues when it starts.
resource drops 'Microsoft.Storage/storageAccounts/blobServices/containers@2025-01-01' = {
  parent: blobs
  name: 'drops'
}

resource deployments 'Microsoft.Storage/storageAccounts/blobServices/containers@2025-01-01' = {
  parent: blobs
  name: 'deployments'
}

// Data roles only. The Functions host and its blob trigger need Owner on blobs; Durable Functions needs the other two.
resource appRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in [roles.blobDataOwner, roles.queueDataContributor, roles.tableDataContributor]: {
    scope: account
    name: guid(account.id, appPrincipalId, role)
    properties: {
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
      principalId: appPrincipalId
      principalType: 'ServicePrincipal'
    }
  }
]

resource analystRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for analyst in analysts: {
    scope: drops
    name: guid(drops.id, analyst, roles.blobDataContributor)
    properties: {
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', roles.blobDataContributor)
      principalId: analyst
    }
  }
]

// The portal and Storage Explorer must see the account to browse to a container. This role shows no data.
resource browsingRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for analyst in analysts: {
    scope: account
    name: guid(account.id, analyst, roles.reader)
    properties: {
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', roles.reader)
      principalId: analyst
    }
  }
]

var administratorGrants = flatten(map(
  administrators,
  id => [{ id: id, role: roles.blobDataContributor }, { id: id, role: roles.tableDataContributor }]
))

resource administratorRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for grant in administratorGrants: {
    scope: account
    name: guid(account.id, grant.id, grant.role)
    properties: {
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', grant.role)
      principalId: grant.id
    }
  }
]

output blobEndpoint string = account.properties.primaryEndpoints.blob
output queueEndpoint string = account.properties.primaryEndpoints.queue
output tableEndpoint string = account.properties.primaryEndpoints.table
output deploymentContainerUrl string = '${account.properties.primaryEndpoints.blob}${deployments.name}'
